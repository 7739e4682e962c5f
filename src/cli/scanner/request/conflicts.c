#include "cli/scanner/request/conflicts.h"

#include "cli/common/report.h"

static bool has_roles(const struct options *options) {
    for (size_t i = 0; i < options->source_count; i++) {
        if (options->sources[i].role != ROLE_ANY) {
            return true;
        }
    }
    return false;
}

bool has_no_conflict(const struct options *options) {
    const bool has_range = options->range_from > 0 || options->range_to < UINT64_MAX;
    const bool has_where = options->where != NULL;
    const bool counts = options->output >= OUTPUT_PATTERN_COUNTS && options->output <= OUTPUT_COUNT;
    const bool judges_lines = options->has_rules || has_where || has_roles(options) ||
                              options->output == OUTPUT_PATTERN_COUNTS;
    const struct {
        bool is_there;
        const char *message;
    } conflicts[] = {
        {options->kind != PATTERNS_REGEX && options->dialect.syntax != TRAWL_SYNTAX_DEFAULT,
         "-E and -F conflict with grok, and with any --syntax but the default"},
        {options->has_rules && (options->overlaps || has_where),
         "--rules gives a line to one rule, so it conflicts with --overlapping and --where"},
        {options->raw_bytes && options->encoding != NULL,
         "-U takes raw bytes, and so conflicts with --encoding"},
        {options->finds_best && (options->inverts || has_where),
         "--best conflicts with -v and --where"},
        {options->follows &&
             (counts || options->lists_unmatched || options->finds_best || has_range),
         "--follow never ends, so it conflicts with -c, -L, --count-matches, --count-patterns, "
         "--best and --range"},
        {options->is_multiline && judges_lines,
         "--multiline conflicts with --rules, --and, --not, --where and --count-patterns, which "
         "judge each line alone"},
        {options->is_multiline && (options->overlaps || has_range || options->line_end != '\n'),
         "--multiline conflicts with --overlapping, --range and -z"},
        {options->replacement != NULL && (options->overlaps || options->has_rules),
         "--replace conflicts with --overlapping and --rules"},
        {options->splits_at_returns && options->line_end != '\n', "--cr-lines conflicts with -z"},
    };
    for (size_t i = 0; i < sizeof conflicts / sizeof *conflicts; i++) {
        if (conflicts[i].is_there) {
            return complain("%s", conflicts[i].message);
        }
    }
    return true;
}
