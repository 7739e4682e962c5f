/* A scan finds the lines with a hit. All the lines between those are alike to the conditions. */
#include "cli/scanner/search/selection.h"

#include "cli/scanner/search/pass.h"

#include <inttypes.h>

struct selector selector_new(const struct query *query) {
    return (struct selector){
        .query = query, .hits = line_hits_new(query), .recorder = recorder_new(query)};
}

void selector_free(struct selector *selector) {
    line_hits_free(&selector->hits);
    recorder_free(&selector->recorder);
    bytes_free(&selector->index.room);
    bytes_free(&selector->copy);
    bytes_free(&selector->matches.items);
}

static bool selects_lines_without_hits(const struct options *options) {
    return options->inverts || options->where != NULL;
}

struct survey selector_survey(struct selector *selector, struct block block) {
    const struct options *options = selector->query->options;
    const bool is_indexed = numbers_lines(options) || selects_lines_without_hits(options) ||
                            options->shows_stats || options->is_multiline;
    return survey_text(block.text, block.length, options->line_end,
                       is_indexed ? &selector->index : NULL);
}

static bool is_done(const struct pass *pass) {
    return pass->findings->is_fatal || pass->findings->selected >= pass->enough;
}

static inline void select_line(struct pass *pass, size_t start, size_t end) {
    pass->findings->selected++;
    if (pass->keeping == KEEPS_PLAINLY) {
        keep_plainly(pass, start, end);
    } else if (pass->keeping == KEEPS_RECORDS) {
        keep_context(pass, start);
        keep_record(pass, start, end, true);
        pass->after_left = pass->options->after;
    } else if (pass->keeping == KEEPS_COUNTS) {
        keep_count(pass, start, end);
    }
}

/* All the lines from the next one up to `to`. */
static void select_run(struct pass *pass, size_t to) {
    const struct line_index *index = &pass->selector->index;
    const size_t last_end = to - (pass->block.text[to - 1] == pass->options->line_end);
    if (pass->keeping >= KEEPS_RECORDS || pass->plain.has_prefix) {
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
        fail(pass, formatted("--where fails on the line at byte %" PRIu64 ": %s",
                             pass->block.offset + start, error));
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

static int take_line_with_hits(const trawl_match *line, void *user) {
    struct pass *pass = user;
    const size_t start = (size_t)line->start;
    const size_t end = (size_t)line->end;
    pass->findings->has_hit = true;
    pass_lines_without_hits(pass, start);
    pass->next_line = end + 1;
    bool holds = true;
    if (needs_line_hits(pass->selector->query) && !is_done(pass)) {
        check(pass, start,
              line_hits_take(&pass->selector->hits,
                             line_of(pass->options, pass->block.text + start, end - start)));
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
    const bool takes_all = pass->enough == UINT64_MAX &&
                           !selects_lines_without_hits(pass->options) &&
                           !needs_line_hits(pass->selector->query);
    return !takes_all || pass->keeping >= KEEPS_RECORDS ? take_line_with_hits
           : pass->keeping == KEEPS_PLAINLY             ? take_plain_line
                                                        : count_line;
}

/* Only --stats needs more than to know that some line is selected. */
static inline void select_line_of_match(struct pass *pass, size_t start) {
    if (start >= pass->next_line) {
        pass->findings->selected++;
        pass->next_line = pass->options->shows_stats ? end_of_line(pass, start) + 1 : SIZE_MAX;
    }
}

static int take_plain_match(const trawl_match *match, void *pass) {
    if (match->end > match->start) {
        keep_plainly(pass, (size_t)match->start, (size_t)match->end);
    }
    select_line_of_match(pass, (size_t)match->start);
    return 0;
}

static int count_match(const trawl_match *match, void *user) {
    struct pass *pass = user;
    pass->match_count++;
    select_line_of_match(pass, (size_t)match->start);
    return 0;
}

static void take_joined_lines(struct pass *pass) {
    struct selector *selector = pass->selector;
    while (!is_done(pass) && next_joined_lines(selector->query, &selector->matches, pass->block,
                                               &selector->index, &pass->joined)) {
        take_line_with_hits(&(trawl_match){.start = pass->joined.start, .end = pass->joined.end},
                            pass);
    }
}

static bool counts_all_matches(const struct pass *pass, const struct line_scan *scan) {
    const struct options *options = pass->options;
    return options->output == OUTPUT_MATCH_COUNT && options->max_count == UINT64_MAX &&
           !options->has_rules && !pass->selector->query->has_conditions &&
           can_scan_for_matches(scan);
}

static void run(struct pass *pass, struct line_scan *scan) {
    if (pass->keeping == KEEPS_PLAINLY && pass->options->output == OUTPUT_MATCHES) {
        scan->on_match = take_plain_match;
        check(pass, 0, scan_for_matches(scan));
        return;
    }
    if (counts_all_matches(pass, scan)) {
        scan->on_match = count_match;
        check(pass, 0, scan_for_matches(scan));
        add_record_of_count((struct record){0}, (trawl_match){.end = pass->match_count},
                            pass->findings);
        return;
    }
    if (pass->options->is_multiline) {
        take_joined_lines(pass);
    } else {
        scan->on_match = line_taker(pass);
        const trawl_status status = scan_for_lines(scan);
        check(pass, scan->failed_at, status);
    }
    pass_lines_without_hits(pass, pass->block.length);
    if (pass->keeping == KEEPS_RECORDS && !is_done(pass)) {
        keep_context(pass, pass->block.length);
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
        .needs_matches = options->output != OUTPUT_LINES || options->has_color ||
                         options->shows_pattern || options->has_rules || options->shows_column ||
                         options->replacement != NULL,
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
    struct line_scan scan = {.query = selector->query,
                             .block = block,
                             .has_return = survey.has_return,
                             .copy = &selector->copy,
                             .user = &pass};
    choose_keeping(&pass, &scan);
    run(&pass, &scan);
    if (pass.keeping == KEEPS_PLAINLY) {
        findings->spelt_length = findings->records.length;
    }
    findings->has_hit |= findings->selected > 0 && !selects_lines_without_hits(options);
    findings->lines += pass.is_numbered ? newlines_before(&selector->index, block.length) : 0;
}
