/* The trawl command. */
#include "cli/common/output.h"
#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/scanner/output/format.h"
#include "cli/scanner/output/progress.h"
#include "cli/scanner/request/hints.h"
#include "cli/scanner/request/usage.h"
#include "cli/scanner/run/best.h"
#include "cli/scanner/run/follow.h"
#include "cli/scanner/run/workers.h"

#include <inttypes.h>
#include <stdio.h>
#include <stdlib.h>

static void print_stats(const struct query *query, const struct totals *totals) {
    const double seconds = seconds_elapsed();
    output_flush();
    output_set_status_line("");
    (void)fprintf(stderr,
                  "files: %" PRIu64 "\nbytes: %" PRIu64 "\nselected lines: %" PRIu64
                  "\npatterns: %zu\nengine: %s\ntier: %s\nseconds: %.3f\nGB/s: %.2f\n",
                  totals->files, totals->bytes, totals->selected, pattern_count(query->patterns),
                  trawl_matcher_engine(query->finder.matcher),
                  trawl_matcher_isa(query->finder.matcher), seconds,
                  (double)totals->bytes / seconds / 1e9);
}

static enum exit_status conclude(const struct query *query, const struct totals *totals) {
    const struct options *options = query->options;
    const size_t counted =
        options->has_rules ? rule_count(&query->patterns->rules) : pattern_count(query->patterns);
    for (size_t i = 0; totals->hits != NULL && !totals->is_over && i < counted; i++) {
        print_pattern_count(query, i, totals->hits[i]);
    }
    if (!totals->has_hit && totals->files > 0) {
        hint_after_no_hit(query->patterns, &query->traits, options);
    }
    if (options->shows_stats) {
        print_stats(query, totals);
    }
    /* As POSIX says, a line that -q selects outweighs an error. */
    if (totals->has_failed && !(totals->selected > 0 && options->output == OUTPUT_NOTHING)) {
        return EXIT_TROUBLE;
    }
    return totals->selected > 0 ? EXIT_SELECTED : EXIT_NONE_SELECTED;
}

static enum exit_status run_query(const struct query *query, const int *copies) {
    const struct options *options = query->options;
    struct totals totals = {0};
    if (options->explains) {
        (void)fprintf(stderr, "%s\n%s", trawl_matcher_explain(query->finder.matcher),
                      query->finder.backtrackers != NULL ? "confirmed by: libpcre2\n" : "");
    }
    hint_before_search(query->patterns, &query->traits, options);
    /* Like grep, open no file when no line could be selected. */
    const bool can_select = options->max_count > 0 && (pattern_count(query->patterns) > 0 ||
                                                       options->inverts || options->where != NULL);
    if (!can_select && !options->lists_unmatched && !options->passes_through) {
        return EXIT_NONE_SELECTED;
    }
    if (options->follows) {
        follow_files(query, &totals);
        const enum exit_status status = conclude(query, &totals);
        _Exit(finish_output() ? (int)status : EXIT_TROUBLE);
    }
    if (options->output == OUTPUT_PATTERN_COUNTS) {
        totals.hits = allocate(pattern_count(query->patterns), sizeof *totals.hits);
    }
    search_files(query, copies, &totals);
    const enum exit_status status = conclude(query, &totals);
    free(totals.hits);
    return status;
}

/* What the flags mean may depend on the patterns. Returns true. */
static bool settle_by_patterns(struct options *options, const struct pattern_list *patterns) {
    if (options->has_smart_case) {
        options->ignores_case = are_in_lower_case(patterns, options);
    }
    /* As in ripgrep, -c counts matches where one may span lines. */
    if (options->is_multiline && options->output == OUTPUT_COUNT && !options->inverts &&
        traits_of(patterns, options).may_span_lines) {
        options->output = OUTPUT_MATCH_COUNT;
    }
    return true;
}

static enum exit_status search(struct options *options) {
    int *copies = allocate(operand_count(options), sizeof *copies);
    memset(copies, -1, operand_count(options) * sizeof *copies);
    struct pattern_list patterns = {0};
    struct query query = {0};
    const bool is_ready =
        dialect_load(&options->dialect, options->encoding) && patterns_gather(&patterns, options) &&
        settle_by_patterns(options, &patterns) &&
        (!options->finds_best || find_fewest_errors(options, &patterns, copies)) &&
        query_build(&query, options, &patterns);
    const enum exit_status status = is_ready ? run_query(&query, copies) : EXIT_TROUBLE;
    query_free(&query);
    patterns_free(&patterns);
    free(copies);
    return status;
}

static enum exit_status check_kernels(void) {
    char report[512];
    if (trawl_self_check(report, sizeof report) != TRAWL_OK) {
        complain("the self-check failed: %s", report);
        return EXIT_TROUBLE;
    }
    add_string(&output, report);
    add_byte(&output, '\n');
    return EXIT_SELECTED;
}

static enum exit_status answer(enum request request, struct options *options) {
    switch (request) {
    case REQUEST_SEARCH:
        return search(options);
    case REQUEST_HELP:
        print_help();
        return EXIT_SELECTED;
    case REQUEST_VERSION:
        print_version(trawl_version());
        return EXIT_SELECTED;
    case REQUEST_ENGINES:
        print_engines();
        return EXIT_SELECTED;
    case REQUEST_SELF_CHECK:
        return check_kernels();
    default:
        return EXIT_TROUBLE;
    }
}

int main(int argc, char **argv) {
    seconds_elapsed();
    struct options options;
    const enum exit_status status = answer(options_parse(&options, argc, argv), &options);
    options_free(&options);
    return finish_output() ? (int)status : EXIT_TROUBLE;
}
