/* Each verb makes one call of the library, and prints what it gives. */
#include "cli/text/rows.h"

#include <stdlib.h>

enum { LONGEST_CANONICAL = 14 }; /* unless the letters are few: there are 190 million that long */

static int print_number(int status, const char *name, const uint64_t *number) {
    if (status == TRAWL_OK) {
        row_number(name, *number);
        row_end();
    }
    return status;
}

static int print_one(int status, const struct request *request, const char *columns,
                     const char *other, const trawl_text_record *record) {
    if (status == TRAWL_OK) {
        list_record(record,
                    &(struct listing){.request = request, .columns = columns, .other = other});
    }
    return status;
}

int do_distance(const struct request *request) {
    const struct bytes *texts = request->texts;
    uint64_t distance = 0;
    return print_number(trawl_text_distance(texts[0].data, texts[0].length, texts[1].data,
                                            texts[1].length, &request->costs, request->algorithm,
                                            &distance),
                        "distance", &distance);
}

int do_align(const struct request *request) {
    const struct bytes *texts = request->texts;
    char *script = allocate(texts[0].length + texts[1].length + 1, 1);
    uint64_t distance;
    const int status =
        trawl_text_align(texts[0].data, texts[0].length, texts[1].data, texts[1].length,
                         &request->costs, request->algorithm, &distance, script);
    if (status == TRAWL_OK) {
        row_number("distance", distance);
        row_text("script", script, strlen(script));
        row_end();
    }
    free(script);
    return status;
}

int do_lcs(const struct request *request) {
    const struct bytes *texts = request->texts;
    char *common = allocate(texts[0].length, 1);
    size_t length;
    const int status = trawl_text_lcs(texts[0].data, texts[0].length, texts[1].data,
                                      texts[1].length, request->algorithm, common, &length);
    if (status == TRAWL_OK) {
        if (has(request, JSON)) {
            row_number("length", length);
        }
        row_text("text", common, length);
        row_end();
    }
    free(common);
    return status;
}

int do_common(const struct request *request) {
    const struct bytes *texts = request->texts;
    trawl_text_record common = {0};
    return print_one(trawl_text_common(texts[0].data, texts[0].length, texts[1].data,
                                       texts[1].length, request->algorithm, &common),
                     request, "SOLX", "other", &common);
}

static int print_array(const struct request *request, const char *name,
                       trawl_status (*fill)(const void *, size_t, uint32_t *)) {
    uint32_t *values = allocate(request->texts[0].length, sizeof *values);
    const int status = fill(request->texts[0].data, request->texts[0].length, values);
    for (size_t i = 0; i < request->texts[0].length && status == TRAWL_OK; i++) {
        row_number(name, values[i]);
        row_end();
    }
    free(values);
    return status;
}

static int list(const struct request *request, const char *columns, const char *other,
                trawl_status (*call)(const void *, size_t, trawl_text_on_record, void *)) {
    struct listing listing = {.request = request, .columns = columns, .other = other};
    return listing_end(
        &listing, call(request->texts[0].data, request->texts[0].length, list_record, &listing));
}

static int list_by_algorithm(const struct request *request, const char *columns,
                             trawl_status (*call)(const void *, size_t, const char *,
                                                  trawl_text_on_record, void *)) {
    struct listing listing = {.request = request, .columns = columns, .other = "parent"};
    return listing_end(&listing, call(request->texts[0].data, request->texts[0].length,
                                      request->algorithm, list_record, &listing));
}

int do_borders(const struct request *request) {
    return has(request, TREE) ? list(request, "LOC", "parent", trawl_text_border_tree)
                              : print_array(request, "border", trawl_text_borders);
}

int do_z(const struct request *request) {
    return print_array(request, "z", trawl_text_z);
}

int do_covers(const struct request *request) {
    return print_array(request, "cover", trawl_text_covers);
}

static int print_period(const trawl_text_record *record, void *lists_all) {
    row_number("period", record->period);
    row_number("count", record->count);
    row_number("tail", record->length % record->period);
    return row_end() || !*(const bool *)lists_all;
}

int do_period(const struct request *request) {
    const struct bytes text = request->texts[0];
    trawl_text_record record = {0};
    if (has(request, GENERATOR)) {
        return print_one(trawl_text_generator_errors(text.data, text.length, request->generator,
                                                     strlen(request->generator), &record.distance),
                         request, "D", NULL, &record);
    }
    if (has(request, ERRORS)) {
        return print_one(trawl_text_approximate_period(text.data, text.length,
                                                       (unsigned)request->errors, &record),
                         request, "PSDX", NULL, &record);
    }
    return trawl_text_periods(text.data, text.length, print_period, &(bool){has(request, ALL)});
}

int do_suffix_array(const struct request *request) {
    if (has(request, TREE)) {
        return list_by_algorithm(request, "SLOC", trawl_text_suffix_tree);
    }
    const struct bytes text = request->texts[0];
    uint32_t *suffixes = allocate(text.length, sizeof *suffixes);
    uint32_t *lcp = has(request, LCP) ? allocate(text.length, sizeof *lcp) : NULL;
    const int status =
        trawl_text_suffix_array(text.data, text.length, request->algorithm, suffixes, lcp);
    for (size_t i = 0; i < text.length && status == TRAWL_OK; i++) {
        row_number("start", suffixes[i]);
        if (lcp != NULL) {
            row_number("lcp", lcp[i]);
        }
        row_end();
    }
    free(suffixes);
    free(lcp);
    return status;
}

static int ask_index(const struct request *request,
                     int (*ask)(const struct request *, const trawl_text_index *)) {
    trawl_text_index *index;
    int status = trawl_text_index_new(request->texts[0].data, request->texts[0].length,
                                      request->algorithm, &index);
    status = status == TRAWL_OK ? ask(request, index) : status;
    trawl_text_index_free(index);
    return status;
}

static int ask_places(const struct request *request, const trawl_text_index *index) {
    const char *pattern = request->words[0];
    return has(request, COUNT)
               ? print_number(TRAWL_OK, "count",
                              &(uint64_t){trawl_text_count(index, pattern, strlen(pattern))})
               : trawl_text_locate(index, pattern, strlen(pattern), list_record,
                                   &(struct listing){.request = request, .columns = "S"});
}

static int ask_distinct(const struct request *request, const trawl_text_index *index) {
    (void)request;
    uint64_t count = 0;
    return print_number(trawl_text_distinct(index, &count), "distinct", &count);
}

static int ask_longest(const struct request *request, const trawl_text_index *index) {
    trawl_text_record repeat = {0};
    const int status = trawl_text_longest_repeat(index, &repeat);
    return repeat.length > 0 ? print_one(status, request, "SLCX", NULL, &repeat) : status;
}

int do_locate(const struct request *request) {
    return ask_index(request, ask_places);
}

int do_distinct(const struct request *request) {
    return ask_index(request, ask_distinct);
}

static int print_word(const void *word, size_t length, size_t count, void *shows_count) {
    if (*(const bool *)shows_count) {
        row_number("count", count);
    }
    row_text("text", word, length);
    return row_end();
}

int do_complete(const struct request *request) {
    const struct bytes text = request->texts[0];
    trawl_text_trie *trie = needed(trawl_text_trie_new());
    int status = TRAWL_OK;
    const size_t mark = text.length >= 3 && memcmp(text.data, "\xEF\xBB\xBF", 3) == 0 ? 3 : 0;
    for (size_t start = mark, end; start < text.length && status == TRAWL_OK; start = end + 1) {
        const char *newline = memchr(text.data + start, '\n', text.length - start);
        end = newline != NULL ? (size_t)(newline - text.data) : text.length;
        const size_t length = end - start - (end > start && text.data[end - 1] == '\r');
        status = length > 0 ? trawl_text_trie_insert(trie, text.data + start, length) : TRAWL_OK;
    }
    status =
        status == TRAWL_OK
            ? trawl_text_trie_walk(trie, request->words[0], strlen(request->words[0]), print_word,
                                   &(bool){has(request, COUNT) || has(request, JSON)})
            : status;
    trawl_text_trie_free(trie);
    return status;
}

int do_lyndon(const struct request *request) {
    trawl_text_record suffix = {0};
    return has(request, SUFFIX)
               ? print_one(
                     (request->suffix == 0 ? trawl_text_least_suffix : trawl_text_greatest_suffix)(
                         request->texts[0].data, request->texts[0].length, &suffix.start),
                     request, "S", NULL, &suffix)
               : list(request, "SL", NULL, trawl_text_lyndon);
}

int do_rotate(const struct request *request) {
    trawl_text_record rotation = {0};
    return print_one(trawl_text_least_rotation(request->texts[0].data, request->texts[0].length,
                                               &rotation.start),
                     request, "S", NULL, &rotation);
}

int do_lz(const struct request *request) {
    return list(request, "SLO", "source", trawl_text_lz);
}

int do_palindromes(const struct request *request) {
    return list_by_algorithm(request, "SLX", trawl_text_palindromes);
}

int do_squares(const struct request *request) {
    return list_by_algorithm(request, "SPC", trawl_text_repetitions);
}

int do_runs(const struct request *request) {
    return has(request, LEFTMOST) ? list(request, "SLPX", NULL, trawl_text_leftmost_runs)
                                  : list_by_algorithm(request, "SLPX", trawl_text_runs);
}

int do_repeats(const struct request *request) {
    if (!has(request, ERRORS)) {
        return has(request, LONGEST) ? ask_index(request, ask_longest)
                                     : list_by_algorithm(request, "SLCX", trawl_text_repeats);
    }
    struct listing listing = {.request = request, .columns = "SLPDX"};
    return listing_end(
        &listing, trawl_text_approximate_repeats(request->texts[0].data, request->texts[0].length,
                                                 (unsigned)request->errors, list_record, &listing));
}

int do_generate(const struct request *request) {
    static const char *const names[] = {"fibonacci", "thue-morse", "square-free", "canonical",
                                        NULL};
    enum { CANONICAL = 3 };
    size_t name;
    uint64_t length;
    if (!parse_choice("generate", request->words[0], names, &name) ||
        !parse_number("the length", request->words[1], 0,
                      name != CANONICAL       ? INT32_MAX - 1
                      : has(request, LETTERS) ? 64
                                              : LONGEST_CANONICAL,
                      &length)) {
        return REFUSED;
    }
    if (name == CANONICAL) {
        return trawl_text_canonical((size_t)length, (size_t)request->letters, print_word,
                                    &(bool){false});
    }
    char *text = allocate((size_t)length, 1);
    const int status = trawl_text_generate(names[name], text, (size_t)length);
    print_word(text, (size_t)length, 0, &(bool){false});
    free(text);
    return status;
}
