#include "cli/scanner/search/query.h"

#include "cli/common/report.h"
#include "cli/scanner/match/compile.h"

#include <inttypes.h>
#include <stdlib.h>

static bool is_plain_string(const struct query *query, size_t index) {
    const char *text = pattern_text(query->patterns, index);
    const size_t length = pattern_at(query->patterns, index)->length;
    return !allows_errors(query->options) && length > 0 &&
           (query->options->kind == PATTERNS_FIXED || strcspn(text, "\\.^$*+?()[{|") == length);
}

static trawl_mode mode_of(const struct options *options) {
    return options->overlaps                 ? TRAWL_ALL_MATCHES
           : options->kind == PATTERNS_REGEX ? dialect_mode(&options->dialect)
                                             : TRAWL_LEFTMOST_LONGEST;
}

static bool compile(const struct query *query, struct finder *finder, const uint32_t *chosen,
                    size_t count, trawl_mode mode) {
    return compile_finder(finder, (struct compilation){.options = query->options,
                                                       .patterns = query->patterns,
                                                       .traits = &query->traits,
                                                       .chosen = chosen,
                                                       .count = count,
                                                       .mode = mode});
}

static bool build_counters(struct query *query) {
    const size_t count = pattern_count(query->patterns);
    query->alone = allocate(count, sizeof(struct finder *));
    query->tallied = allocate(count, sizeof *query->tallied);
    bool is_built = true;
    for (uint32_t i = 0; i < count && is_built; i++) {
        if (query->options->overlaps || is_plain_string(query, i)) {
            query->tallied[query->tallied_count++] = i;
        } else {
            query->alone[i] = allocate(1, sizeof(struct finder));
            is_built = compile(query, query->alone[i], &i, 1, mode_of(query->options));
        }
    }
    return is_built &&
           (query->tallied_count == 0 || compile(query, &query->all_matches, query->tallied,
                                                 query->tallied_count, TRAWL_ALL_MATCHES));
}

static void lay_out_fields(struct query *query) {
    query->layouts = allocate(pattern_count(query->patterns), sizeof(struct layout *));
    for (uint32_t i = 0; i < pattern_count(query->patterns); i++) {
        query->layouts[i] = layout_new(query->finder.matcher, i);
        const size_t groups = groups_needed(query->layouts[i]);
        query->most_groups = groups > query->most_groups ? groups : query->most_groups;
    }
}

static void study(struct query *query, size_t index) {
    const struct options *options = query->options;
    const struct pattern *pattern = pattern_at(query->patterns, index);
    query->required += pattern->role == ROLE_REQUIRED;
    query->has_conditions |= pattern->role != ROLE_ANY;
    query->sees_returns =
        query->sees_returns ||
        (hides_returns(options) &&
         (options->whole_lines || query->traits.seeks_return || !is_plain_string(query, index)));
}

static bool restarts_words(const struct query *query) {
    const struct options *options = query->options;
    bool is_so = options->whole_words && !options->whole_lines && options->replacement == NULL &&
                 !options->is_multiline && options->output == OUTPUT_MATCHES &&
                 mode_of(options) == TRAWL_LEFTMOST_LONGEST;
    bool are_several = false;
    for (size_t i = 0; i < pattern_count(query->patterns) && is_so; i++) {
        is_so = is_plain_string(query, i);
        are_several |=
            strcmp(pattern_text(query->patterns, i), pattern_text(query->patterns, 0)) != 0;
    }
    return is_so && are_several;
}

static bool is_plain(const struct query *query) {
    const struct options *options = query->options;
    const bool is_decorated = options->has_color || options->escapes || options->shows_pattern ||
                              options->has_rules || options->shows_column || options->aligns_tabs ||
                              options->replacement != NULL || options->is_multiline;
    const bool takes_any_match = options->output == OUTPUT_MATCHES && !options->inverts &&
                                 !query->has_conditions && !query->finder.restarts_words;
    return (options->output == OUTPUT_LINES || takes_any_match) && !is_decorated &&
           options->group_separator == NULL && options->before == 0 && options->after == 0 &&
           options->max_count == UINT64_MAX;
}

bool query_build(struct query *query, const struct options *options,
                 const struct pattern_list *patterns) {
    *query = (struct query){.options = options,
                            .patterns = patterns,
                            .traits = traits_of(patterns, options),
                            .has_conditions = options->where != NULL};
    if (options->where != NULL &&
        !where_parse(&query->where, options->where, pattern_count(patterns))) {
        return complain("--where, byte %zu: %s", query->where.error_offset, query->where.error);
    }
    for (size_t i = 0; i < pattern_count(patterns); i++) {
        study(query, i);
    }
    query->counts_hits = query->where.needs_counts ||
                         (options->output == OUTPUT_PATTERN_COUNTS && !options->has_rules);
    if (!compile(query, &query->finder, NULL, pattern_count(patterns), mode_of(options)) ||
        (query->counts_hits && !build_counters(query))) {
        return false;
    }
    query->finder.restarts_words = restarts_words(query);
    query->is_plain = is_plain(query);
    if (options->replacement != NULL) {
        query->replacement =
            replacement_new(options->replacement, query->finder.matcher, pattern_count(patterns));
        query->most_groups = query->replacement.group_count;
    }
    if (options->output == OUTPUT_JSON || (options->output == OUTPUT_LINES && options->has_rules)) {
        lay_out_fields(query);
    }
    return true;
}

void query_free(struct query *query) {
    for (size_t i = 0; query->alone != NULL && i < pattern_count(query->patterns); i++) {
        if (query->alone[i] != NULL) {
            finder_free(query->alone[i]);
            free(query->alone[i]);
        }
    }
    for (size_t i = 0; query->layouts != NULL && i < pattern_count(query->patterns); i++) {
        layout_free(query->layouts[i]);
    }
    free(query->layouts);
    free(query->alone);
    free(query->tallied);
    replacement_free(&query->replacement);
    finder_free(&query->finder);
    finder_free(&query->all_matches);
    bytes_free(&query->where.steps);
}

char *query_failure(const struct query *query, trawl_status status, uint64_t offset) {
    if (status == TRAWL_ERROR_LIMIT && query->finder.backtrackers != NULL) {
        return formatted("the text at byte %" PRIu64 " takes more than %" PRIu64
                         " steps of backtracking; --match-limit raises that limit",
                         offset, query->options->match_limit);
    }
    const bool is_wrong = status == TRAWL_ERROR_VERIFY;
    const char *difference = is_wrong ? trawl_matcher_error(query->finder.matcher) : "";
    return formatted("%s at byte %" PRIu64 ": %s",
                     is_wrong ? "verification failed in the text" : "the search failed", offset,
                     difference[0] != '\0' ? difference : trawl_status_message(status));
}
