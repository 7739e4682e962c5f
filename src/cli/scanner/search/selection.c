/* The library finds the lines with a hit. All the lines between those are alike to the conditions.
 *
 * Where a return before a newline could matter, it searches a copy with a newline in its place.
 * That keeps every offset, and adds only an empty line to be ignored. */
#include "cli/scanner/search/selection.h"

#include "cli/input/newlines.h"
#include "cli/scanner/search/plain.h"

#include <inttypes.h>

enum keeping { KEEPS_NOTHING, KEEPS_PLAINLY, KEEPS_RECORDS };

struct pass {
    struct selector *selector;
    const struct options *options;
    struct findings *findings;
    struct block block;
    struct plain plain;
    enum keeping keeping;
    bool is_copied, needs_matches, is_numbered;
    uint64_t first_line; /* its number, as far as that is known */
    uint64_t enough;     /* selected lines */
    size_t next_line;    /* the first that is not judged */
    size_t kept_to;      /* the lines before it are kept or dropped */
    uint64_t after_left; /* lines of context */
};

struct selector selector_new(const struct query *query) {
    return (struct selector){
        .query = query, .hits = line_hits_new(query), .recorder = recorder_new(query)};
}

void selector_free(struct selector *selector) {
    line_hits_free(&selector->hits);
    recorder_free(&selector->recorder);
    bytes_free(&selector->index.room);
    bytes_free(&selector->copy);
}

static bool selects_lines_without_hits(const struct options *options) {
    return options->inverts || options->where != NULL;
}

struct survey selector_survey(struct selector *selector, struct block block) {
    const struct options *options = selector->query->options;
    const bool is_indexed =
        numbers_lines(options) || selects_lines_without_hits(options) || options->shows_stats;
    return survey_text(block.text, block.length, is_indexed ? &selector->index : NULL);
}

static void fail(struct pass *pass, size_t start, const char *what, const char *why) {
    note(&pass->findings->notes.error,
         formatted("%s at byte %" PRIu64 ": %s", what, pass->block.offset + start, why));
    pass->findings->is_fatal = true;
}

static void check(struct pass *pass, size_t start, trawl_status status) {
    const char *difference =
        status == TRAWL_ERROR_VERIFY ? trawl_matcher_error(pass->selector->query->matcher) : "";
    if (status < 0) {
        fail(pass, start,
             status == TRAWL_ERROR_VERIFY ? "verification failed in the text" : "the search failed",
             difference[0] != '\0' ? difference : trawl_status_message(status));
    }
}

static bool is_done(const struct pass *pass) {
    return pass->findings->is_fatal || pass->findings->selected >= pass->enough;
}

static inline size_t end_of_line(const struct pass *pass, size_t start) {
    return next_newline(&pass->selector->index, start);
}

static inline uint64_t number_of_line(const struct pass *pass, size_t start) {
    return pass->is_numbered ? pass->first_line + newlines_before(&pass->selector->index, start)
                             : 0;
}

static inline void keep_plainly(const struct pass *pass, size_t start, size_t end) {
    plain_add(&pass->plain, (struct plain_item){.text = pass->block.text + start,
                                                .length = end - start,
                                                .line = number_of_line(pass, start),
                                                .offset = pass->block.offset + start});
}

static void keep_record(struct pass *pass, size_t start, size_t end, bool is_selected) {
    const struct options *options = pass->options;
    const struct record record = {.offset = pass->block.offset + start,
                                  .line = number_of_line(pass, start),
                                  .length = end - start,
                                  .is_selected = is_selected};
    if (options->output == OUTPUT_PATTERN_COUNTS && !options->has_rules) {
        add_hits_record(record, &pass->selector->hits, &pass->findings->records);
    } else {
        check(pass, start,
              add_record(&pass->selector->recorder, record, pass->block.text + start,
                         pass->needs_matches && is_selected != options->inverts,
                         &pass->findings->records));
    }
    pass->kept_to = end + 1;
}

/* Of the unselected lines before `to`, keeps the first few and the last few. */
static void keep_context(struct pass *pass, size_t to) {
    for (; pass->after_left > 0 && pass->kept_to < to; pass->after_left--) {
        keep_record(pass, pass->kept_to, end_of_line(pass, pass->kept_to), false);
    }
    size_t start = to;
    for (uint64_t left = pass->options->before; left > 0 && start > pass->kept_to; left--) {
        const char *newline =
            memrchr(pass->block.text + pass->kept_to, '\n', start - 1 - pass->kept_to);
        start = newline != NULL ? (size_t)(newline - pass->block.text) + 1 : pass->kept_to;
    }
    for (; start < to; start = pass->kept_to) {
        keep_record(pass, start, end_of_line(pass, start), false);
    }
}

static inline void select_line(struct pass *pass, size_t start, size_t end) {
    pass->findings->selected++;
    if (pass->keeping == KEEPS_PLAINLY) {
        keep_plainly(pass, start, end);
    } else if (pass->keeping == KEEPS_RECORDS) {
        keep_context(pass, start);
        keep_record(pass, start, end, true);
        pass->after_left = pass->options->after;
    }
}

/* All the lines from the next one up to `to`. */
static void select_run(struct pass *pass, size_t to) {
    const struct line_index *index = &pass->selector->index;
    const size_t last_end = to - (pass->block.text[to - 1] == '\n');
    if (pass->keeping == KEEPS_RECORDS || pass->plain.has_prefix) {
        for (size_t start = pass->next_line, end; start < to && !is_done(pass); start = end + 1) {
            end = end_of_line(pass, start);
            select_line(pass, start, end);
        }
        return;
    }
    pass->findings->selected +=
        newlines_before(index, last_end) - newlines_before(index, pass->next_line) + 1;
    if (pass->keeping == KEEPS_PLAINLY) {
        keep_plainly(pass, pass->next_line, last_end);
    }
}

/* The hits are those of the line at `start`. */
static bool meets_conditions(struct pass *pass, size_t start) {
    bool holds;
    const char *error = line_hits_judge(&pass->selector->hits, &holds);
    if (error != NULL) {
        fail(pass, start, "--where fails on the line", error);
    }
    return holds;
}

static inline void pass_lines_without_hits(struct pass *pass, size_t to) {
    if (!selects_lines_without_hits(pass->options) || pass->next_line >= to || is_done(pass)) {
        return;
    }
    bool holds = false;
    if (pass->options->where != NULL) {
        line_hits_clear(&pass->selector->hits);
        holds = meets_conditions(pass, pass->next_line);
    }
    if (holds != pass->options->inverts && !is_done(pass)) {
        select_run(pass, to);
    }
}

/* Whether the line at `start` is only the copy's, between a return and its newline. */
static inline bool is_added_line(const struct pass *pass, size_t start) {
    return pass->is_copied && start > 0 && pass->block.text[start - 1] == '\r' &&
           (start == pass->block.length || pass->block.text[start] == '\n');
}

static int take_line_with_hits(const trawl_match *line, void *user) {
    struct pass *pass = user;
    const size_t start = (size_t)line->start;
    const char *text = pass->block.text;
    if (is_added_line(pass, start)) {
        return 0;
    }
    const size_t end = (size_t)line->end + (pass->is_copied && line->end < pass->block.length &&
                                            text[line->end] == '\r');
    pass_lines_without_hits(pass, start);
    pass->next_line = end + 1;
    bool holds = true;
    if (needs_line_hits(pass->selector->query) && !is_done(pass)) {
        check(pass, start,
              line_hits_take(&pass->selector->hits, text + start,
                             without_return(pass->options, text + start, end - start)));
        holds = meets_conditions(pass, start);
    }
    if (holds != pass->options->inverts && !is_done(pass)) {
        select_line(pass, start, end);
    }
    return is_done(pass);
}

/* The same, for the searches that select just the lines with hits, and all of those. */
static int count_line(const trawl_match *line, void *user) {
    (void)line;
    ((struct pass *)user)->findings->selected++;
    return 0;
}

static int take_plain_line(const trawl_match *line, void *user) {
    const struct pass *pass = user;
    pass->findings->selected++;
    keep_plainly(pass, (size_t)line->start, (size_t)line->end);
    return 0;
}

static trawl_on_match line_taker(const struct pass *pass) {
    const bool takes_all = !pass->is_copied && pass->enough == UINT64_MAX &&
                           !selects_lines_without_hits(pass->options) &&
                           !needs_line_hits(pass->selector->query);
    return !takes_all || pass->keeping == KEEPS_RECORDS ? take_line_with_hits
           : pass->keeping == KEEPS_PLAINLY             ? take_plain_line
                                                        : count_line;
}

/* Only --stats needs more than to know that some line is selected. */
static int take_plain_match(const trawl_match *match, void *user) {
    struct pass *pass = user;
    const size_t start = (size_t)match->start;
    if (match->end > start) {
        keep_plainly(pass, start, (size_t)match->end);
    } else if (is_added_line(pass, start)) {
        return 0;
    }
    if (start >= pass->next_line) {
        pass->findings->selected++;
        pass->next_line = pass->options->shows_stats ? end_of_line(pass, start) + 1 : SIZE_MAX;
    }
    return 0;
}

static enum keeping keeping_for(const struct selector *selector, const struct findings *findings) {
    const struct options *options = selector->query->options;
    if (options->output > OUTPUT_PATTERN_COUNTS ||
        (options->output < OUTPUT_PATTERN_COUNTS && findings->is_binary)) {
        return KEEPS_NOTHING;
    }
    const bool lacks_numbers =
        options->shows_line_number && selector->origin.lines_before == UNKNOWN_LINES;
    return selector->query->is_plain && !lacks_numbers ? KEEPS_PLAINLY : KEEPS_RECORDS;
}

static void begin_plain(struct pass *pass) {
    const struct options *options = pass->options;
    const struct origin origin = pass->selector->origin;
    pass->plain =
        (struct plain){.out = &pass->findings->records,
                       .name = origin.shown_name,
                       .name_length = origin.shown_name != NULL ? strlen(origin.shown_name) : 0,
                       .after_name = options->ends_names_with_nul ? '\0' : ':',
                       .shows_line_number = options->shows_line_number,
                       .shows_offset = options->shows_byte_offset,
                       .has_prefix = origin.shown_name != NULL || options->shows_line_number ||
                                     options->shows_byte_offset,
                       .text_end = pass->block.text + pass->block.length};
    pass->first_line += origin.lines_before + 1;
    pass->findings->are_spelt = true;
}

static void scan(struct pass *pass, const char *text) {
    const trawl_matcher *matcher = pass->selector->query->matcher;
    const size_t length = pass->block.length;
    if (pass->keeping == KEEPS_PLAINLY && pass->options->output == OUTPUT_MATCHES) {
        check(pass, 0, trawl_scan_each_line(matcher, text, length, take_plain_match, pass));
        return;
    }
    check(pass, 0, trawl_scan_lines(matcher, text, length, line_taker(pass), pass));
    pass_lines_without_hits(pass, length);
    if (pass->keeping == KEEPS_RECORDS && !is_done(pass)) {
        keep_context(pass, length);
    }
}

void select_lines(struct selector *selector, struct block block, struct survey survey,
                  struct findings *findings) {
    const struct options *options = selector->query->options;
    struct pass pass = {
        .selector = selector,
        .options = options,
        .findings = findings,
        .block = block,
        .keeping = keeping_for(selector, findings),
        .is_copied = selector->query->sees_returns && survey.has_return,
        .needs_matches = options->output != OUTPUT_LINES || options->has_color ||
                         options->shows_pattern || options->has_rules,
        .is_numbered = numbers_lines(options),
        .first_line = findings->lines,
        .enough = options->output >= OUTPUT_NAMES ? 1
                  : options->after > 0            ? UINT64_MAX
                                                  : options->max_count,
        .after_left = options->after,
    };
    if (block.length == 0 || is_done(&pass)) {
        return;
    }
    if (pass.keeping == KEEPS_PLAINLY) {
        begin_plain(&pass);
    }
    if (pass.is_copied) {
        copy_with_returns_as_newlines(bytes_room(&selector->copy, block.length), block.text,
                                      block.length);
    }
    scan(&pass, pass.is_copied ? selector->copy.data : block.text);
    findings->lines += pass.is_numbered ? newlines_before(&selector->index, block.length) : 0;
}
