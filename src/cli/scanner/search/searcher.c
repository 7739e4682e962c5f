/* The library finds the lines with a hit. All the lines between those are alike to the conditions.
 *
 * Where a return before a newline could matter, it searches a copy with a newline in its place.
 * That keeps every offset, and adds only an empty line to be ignored. */
#include "cli/scanner/search/searcher.h"

#include "cli/common/spelling.h"
#include "cli/input/newlines.h"

#include <inttypes.h>

/* As in grep, a NUL this early makes the whole file binary, and a later one the rest of it. */
enum { EARLY_BYTES = 32 << 10 };

struct pass {
    struct searcher *searcher;
    const struct options *options;
    struct findings *findings;
    struct block block;
    bool is_copied, keeps_lines, needs_matches, is_numbered;
    uint64_t enough;  /* selected lines */
    size_t next_line; /* the first that is not judged */
    size_t kept_to;   /* the lines before it are kept or dropped */
    size_t numbered_to;
    uint64_t after_left; /* lines of context */
};

struct searcher searcher_new(const struct query *query) {
    return (struct searcher){
        .query = query, .hits = line_hits_new(query), .recorder = recorder_new(query)};
}

void searcher_free(struct searcher *searcher) {
    line_hits_free(&searcher->hits);
    recorder_free(&searcher->recorder);
    bytes_free(&searcher->room);
    bytes_free(&searcher->copy);
}

static void fail(struct pass *pass, size_t start, const char *what, const char *why) {
    note(&pass->findings->notes.error,
         formatted("%s at byte %" PRIu64 ": %s", what, pass->block.offset + start, why));
    pass->findings->is_fatal = true;
}

static void check(struct pass *pass, size_t start, trawl_status status) {
    const char *difference =
        status == TRAWL_ERROR_VERIFY ? trawl_matcher_error(pass->searcher->query->matcher) : "";
    if (status < 0) {
        fail(pass, start,
             status == TRAWL_ERROR_VERIFY ? "verification failed in the text" : "the search failed",
             difference[0] != '\0' ? difference : trawl_status_message(status));
    }
}

static bool is_done(const struct pass *pass) {
    return pass->findings->is_fatal || pass->findings->selected >= pass->enough;
}

static size_t end_of_line(const struct pass *pass, size_t start) {
    const char *newline = memchr(pass->block.text + start, '\n', pass->block.length - start);
    return newline != NULL ? (size_t)(newline - pass->block.text) : pass->block.length;
}

static void number_lines_to(struct pass *pass, size_t at) {
    if (pass->is_numbered && at > pass->numbered_to) {
        pass->findings->lines +=
            count_newlines(pass->block.text + pass->numbered_to, at - pass->numbered_to);
        pass->numbered_to = at;
    }
}

static void keep_line(struct pass *pass, size_t start, size_t end, bool is_selected) {
    const struct options *options = pass->options;
    number_lines_to(pass, start);
    const struct record record = {.offset = pass->block.offset + start,
                                  .line = pass->findings->lines,
                                  .length = end - start,
                                  .is_selected = is_selected};
    if (options->output == OUTPUT_PATTERN_COUNTS && !options->has_rules) {
        add_hits_record(record, &pass->searcher->hits, &pass->findings->records);
    } else {
        check(pass, start,
              add_record(&pass->searcher->recorder, record, pass->block.text + start,
                         pass->needs_matches && is_selected != options->inverts,
                         &pass->findings->records));
    }
    pass->kept_to = end + 1;
    if (end < pass->block.length && pass->is_numbered) {
        pass->findings->lines++;
        pass->numbered_to = end + 1;
    }
}

/* Of the unselected lines before `to`, keeps the first few and the last few. */
static void keep_context(struct pass *pass, size_t to) {
    for (; pass->after_left > 0 && pass->kept_to < to; pass->after_left--) {
        keep_line(pass, pass->kept_to, end_of_line(pass, pass->kept_to), false);
    }
    size_t start = to;
    for (uint64_t left = pass->options->before; left > 0 && start > pass->kept_to; left--) {
        const char *newline =
            memrchr(pass->block.text + pass->kept_to, '\n', start - 1 - pass->kept_to);
        start = newline != NULL ? (size_t)(newline - pass->block.text) + 1 : pass->kept_to;
    }
    for (; start < to; start = pass->kept_to) {
        keep_line(pass, start, end_of_line(pass, start), false);
    }
}

static void select_line(struct pass *pass, size_t start, size_t end) {
    pass->findings->selected++;
    if (pass->keeps_lines) {
        keep_context(pass, start);
        keep_line(pass, start, end, true);
        pass->after_left = pass->options->after;
    }
}

/* The hits are those of the line at `start`. */
static bool meets_conditions(struct pass *pass, size_t start) {
    bool holds;
    const char *error = line_hits_judge(&pass->searcher->hits, &holds);
    if (error != NULL) {
        fail(pass, start, "--where fails on the line", error);
    }
    return holds;
}

static void pass_lines_without_hits(struct pass *pass, size_t to) {
    if (pass->next_line >= to || (!pass->options->inverts && pass->options->where == NULL) ||
        is_done(pass)) {
        return;
    }
    line_hits_clear(&pass->searcher->hits);
    if (meets_conditions(pass, pass->next_line) != pass->options->inverts) {
        for (size_t start = pass->next_line, end; start < to && !is_done(pass); start = end + 1) {
            end = end_of_line(pass, start);
            select_line(pass, start, end);
        }
    }
}

static int take_line_with_hits(const trawl_match *line, void *user) {
    struct pass *pass = user;
    const size_t start = (size_t)line->start;
    const char *text = pass->block.text;
    if (pass->is_copied && start > 0 && text[start - 1] == '\r') {
        return 0;
    }
    const size_t end = (size_t)line->end + (pass->is_copied && line->end < pass->block.length &&
                                            text[line->end] == '\r');
    pass_lines_without_hits(pass, start);
    pass->next_line = end + 1;
    bool holds = true;
    if (needs_line_hits(pass->searcher->query) && !is_done(pass)) {
        check(pass, start,
              line_hits_take(&pass->searcher->hits, text + start,
                             without_return(pass->options, text + start, end - start)));
        holds = meets_conditions(pass, start);
    }
    if (holds != pass->options->inverts && !is_done(pass)) {
        select_line(pass, start, end);
    }
    return is_done(pass);
}

static void search_text(struct searcher *searcher, struct block block, struct findings *findings) {
    const struct options *options = searcher->query->options;
    struct pass pass = {
        .searcher = searcher,
        .options = options,
        .findings = findings,
        .block = block,
        .is_copied =
            searcher->query->sees_returns && memchr(block.text, '\r', block.length) != NULL,
        .keeps_lines = options->output == OUTPUT_PATTERN_COUNTS ||
                       (options->output < OUTPUT_PATTERN_COUNTS && !findings->is_binary),
        .needs_matches = options->output != OUTPUT_LINES || options->has_color ||
                         options->shows_pattern || options->has_rules,
        .is_numbered = numbers_lines(options),
        .enough = options->output >= OUTPUT_NAMES ? 1
                  : options->after > 0            ? UINT64_MAX
                                                  : options->max_count,
        .after_left = options->after,
    };
    if (block.length == 0 || is_done(&pass)) {
        return;
    }
    if (pass.is_copied) {
        copy_with_returns_as_newlines(bytes_room(&searcher->copy, block.length), block.text,
                                      block.length);
    }
    check(&pass, 0,
          trawl_scan_lines(searcher->query->matcher,
                           pass.is_copied ? searcher->copy.data : block.text, block.length,
                           take_line_with_hits, &pass));
    pass_lines_without_hits(&pass, block.length);
    if (pass.keeps_lines && !is_done(&pass)) {
        keep_context(&pass, block.length);
    }
    number_lines_to(&pass, block.length);
}

static struct block part_of(struct block block, size_t from, size_t to) {
    return (struct block){block.text + from, to - from, block.offset + from};
}

/* As grep does, takes each NUL of a binary file as the end of a line. */
static void search_binary(struct searcher *searcher, struct block block, size_t nul,
                          struct findings *findings) {
    if (block.offset + nul < EARLY_BYTES) {
        nul = 0;
    }
    const char *newline = memrchr(block.text, '\n', nul);
    const size_t start = newline != NULL ? (size_t)(newline - block.text) + 1 : 0;
    search_text(searcher, part_of(block, 0, start), findings);
    findings->selected_as_text =
        findings->is_binary ? findings->selected_as_text : findings->selected;
    findings->is_binary = true;
    for (size_t i = start; i < block.length; i++) {
        block.text[i] = (char)(block.text[i] == '\0' ? '\n' : block.text[i]);
    }
    if (searcher->query->options->binary_files != BINARY_SKIPPED) {
        search_text(searcher, part_of(block, start, block.length), findings);
    }
}

static size_t end_of_nuls(struct block block, size_t at) {
    static const char nuls[4 * LEAST_HOLE];
    while (block.length - at >= sizeof nuls && memcmp(block.text + at, nuls, sizeof nuls) == 0) {
        at += sizeof nuls;
    }
    while (at < block.length && block.text[at] == '\0') {
        at++;
    }
    return at;
}

/* The first NUL that is part of no hole, or the block's length. */
static size_t find_stray_nul(const struct options *options, struct block block, bool *has_holes) {
    for (size_t at = 0; options->binary_files != BINARY_AS_TEXT;) {
        const char *nul = memchr(block.text + at, '\0', block.length - at);
        if (nul == NULL) {
            break;
        }
        const size_t start = (size_t)(nul - block.text);
        at = end_of_nuls(block, start);
        const bool is_hole = skips_holes(options) && at - start >= LEAST_HOLE;
        *has_holes |= is_hole;
        /* JSON can carry any byte. */
        if (!is_hole &&
            (options->output != OUTPUT_JSON || options->binary_files == BINARY_SKIPPED)) {
            return start;
        }
    }
    return block.length;
}

void search_block(struct searcher *searcher, struct block block, struct findings *findings) {
    static const char hole[LEAST_HOLE];
    bool has_holes = false;
    const size_t stray = find_stray_nul(searcher->query->options, block, &has_holes);
    findings->bytes += block.length;
    findings->is_not_utf8 |= searcher->query->is_past_ascii && !is_utf8(block.text, block.length);
    size_t at = 0;
    has_holes &= stray == block.length || block.offset + stray >= EARLY_BYTES;
    for (const char *found;
         has_holes && (found = memmem(block.text + at, stray - at, hole, sizeof hole)) != NULL;) {
        search_text(searcher, part_of(block, at, (size_t)(found - block.text)), findings);
        at = end_of_nuls(block, (size_t)(found - block.text));
    }
    if (stray < block.length) {
        search_binary(searcher, part_of(block, at, block.length), stray - at, findings);
    } else {
        search_text(searcher, part_of(block, at, block.length), findings);
    }
}
