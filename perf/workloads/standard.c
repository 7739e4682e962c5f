#include "workloads/standard.h"

enum { FIRST_RARE_RANK = 1000, LINE_BYTES = 4096 };

void append_rare_words(struct buffer *out, struct random *random, enum script script,
                       size_t count) {
    for (size_t i = 0; i < count; i++) {
        append_word(out, script, FIRST_RARE_RANK + 8 * i + random_below(random, 8));
        append(out, "\n", 1);
    }
}

static struct buffer *add(struct workloads *list, const char *name, struct buffer text,
                          unsigned flags) {
    struct workload *workload = workloads_add(list, name);
    workload->text = text;
    workload->flags = flags;
    return &workload->lines;
}

/* Two common words, and then a rare one. */
static void append_phrase(struct buffer *out, struct random *random) {
    for (size_t i = 0; i < 2; i++) {
        append_word(out, SCRIPT_LATIN, random_below(random, 100));
        append(out, " ", 1);
    }
    append_rare_words(out, random, SCRIPT_LATIN, 1);
}

static void add_small_alphabets(struct workloads *list, struct random *random, size_t bytes) {
    struct buffer dna = {0};
    struct buffer periodic = {0};
    while (dna.length < bytes) {
        append_random(&dna, random, "ACGT", LINE_BYTES - 1);
        append(&dna, "\n", 1);
        for (size_t i = 2; i < LINE_BYTES; i += 2) {
            append(&periodic, "ab", 2);
        }
        append(&periodic, "a\n", 2);
    }
    append_format(add(list, "one-dna", dna, 0), "%.32s\n", (const char *)dna.data + 100);
    append_format(add(list, "one-periodic", periodic, 0), "%.20sb%.10s\n",
                  (const char *)periodic.data, (const char *)periodic.data);
}

static void add_regexes(struct workloads *list, struct buffer log) {
    const size_t first = list->count;
    append_format(add(list, "regex-address", log, TRAWL_REGEX), "\\b(?:\\d+\\.){3}\\d+\\b\n");
    append_format(add(list, "regex-digest", log, TRAWL_REGEX), "\\b[0-9a-f]{16}\\b\n");
    append_format(add(list, "regex-field", log, TRAWL_REGEX), "ERROR \\w+\\[\\d+\\]: .*=\\d{4}\n");
    append_rules(add(list, "rules-20", log, TRAWL_REGEX), 20);
    append_rules(add(list, "rules-400", log, TRAWL_REGEX), 400);
    for (size_t i = first; i < list->count; i++) {
        list->items[i]->mode = TRAWL_LEFTMOST_FIRST;
    }
}

static void add_approximate(struct workloads *list, struct random *random, struct buffer log) {
    static const char *const names[] = {"fuzzy-k1", "fuzzy-k2", "fuzzy-k3"};
    for (unsigned i = 0; i < 3; i++) {
        append_phrase(add(list, names[i], log, 0), random);
        list->items[list->count - 1]->errors = i + 1;
    }
    struct buffer *lines = add(list, "fuzzy-set-32", log, 0);
    list->items[list->count - 1]->errors = 1;
    for (size_t i = 0; i < 32; i++) {
        append_phrase(lines, random);
    }
    const struct buffer dna = workloads_find(list, "one-dna")->text;
    append_format(add(list, "fuzzy-dna-k3", dna, 0), "%.24s\n", (const char *)dna.data + 200);
    list->items[list->count - 1]->errors = 3;
}

void add_standard_workloads(struct workloads *list, size_t text_bytes) {
    struct random random = {1};
    struct buffer log = invent_log(&random, SCRIPT_LATIN, text_bytes);
    append_rare_words(add(list, "one-word", log, 0), &random, SCRIPT_LATIN, 1);
    append_phrase(add(list, "one-phrase", log, 0), &random);
    append_format(add(list, "one-common", log, 0), "INFO\n");
    append_phrase(add(list, "one-caseless", log, TRAWL_CASELESS), &random);
    add_small_alphabets(list, &random, text_bytes / 4);
    append_rare_words(add(list, "set-8", log, 0), &random, SCRIPT_LATIN, 8);
    append_rare_words(add(list, "set-64", log, 0), &random, SCRIPT_LATIN, 64);
    append_rare_words(add(list, "set-500", log, 0), &random, SCRIPT_LATIN, 500);
    append_rare_words(add(list, "set-64-caseless", log, TRAWL_CASELESS), &random, SCRIPT_LATIN, 64);
    static const char *const feeds[] = {"feed-1k", "feed-10k", "feed-100k"};
    for (size_t i = 0, count = 1000; i < 3; i++, count *= 10) {
        struct buffer *lines = add(list, feeds[i], log, 0);
        append_indicators(lines, &random, count - 1);
        append_format(lines, "%.23s\n", (const char *)log.data); /* so that something is found */
    }
    add_regexes(list, log);
    add_approximate(list, &random, log);
}
