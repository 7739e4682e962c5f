#include "cli/scanner/search/query.h"

#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/rules/refusal.h"

#include <stdlib.h>

static bool allows_errors(const struct options *options) {
    return options->max_errors != NOT_GIVEN && options->max_errors > 0;
}

static bool is_plain_string(const struct query *query, size_t index) {
    const char *text = pattern_text(query->patterns, index);
    const size_t length = pattern_at(query->patterns, index)->length;
    return !allows_errors(query->options) && length > 0 &&
           (query->options->kind == PATTERNS_FIXED || strcspn(text, "\\.^$*+?()[{|") == length);
}

/* NULL after a complaint. */
static trawl_builder *new_builder(const struct options *options) {
    trawl_builder *builder = needed(trawl_builder_new());
    const unsigned errors = allows_errors(options) ? (unsigned)options->max_errors : 0;
    if (dialect_apply(&options->dialect, builder) == TRAWL_OK &&
        trawl_builder_set_isa(builder, options->isa) == TRAWL_OK &&
        trawl_builder_set_engine(builder, options->engine) == TRAWL_OK &&
        trawl_builder_set_verify(builder, options->verifies) == TRAWL_OK &&
        trawl_builder_set_costs(builder, options->costs[0], options->costs[1], options->costs[2]) ==
            TRAWL_OK &&
        (options->finds_best ? trawl_builder_set_errors_up_to
                             : trawl_builder_set_max_errors)(builder, errors) == TRAWL_OK) {
        return builder;
    }
    complain_of_builder(builder);
    trawl_builder_free(builder);
    return NULL;
}

/* For a pattern that was refused. */
static const char *hint_for(const struct query *query, size_t index, const trawl_builder *builder) {
    const struct pattern *pattern = pattern_at(query->patterns, index);
    if (query->options->raw_bytes) {
        return strstr(trawl_builder_error(builder), "TRAWL_UTF8") != NULL
                   ? "; -U turns UTF-8 mode off"
                   : "";
    }
    if (is_utf8(pattern_text(query->patterns, index), pattern->length)) {
        return "";
    }
    return pattern->file != NULL ? "; --encoding names the file's encoding, and -U takes raw bytes"
                                 : "; -U takes raw bytes";
}

static bool complain_of_pattern(const struct query *query, size_t index,
                                const trawl_builder *builder) {
    const struct pattern *pattern = pattern_at(query->patterns, index);
    const struct place place = {pattern->file, pattern->file != NULL ? pattern->line : index + 1};
    return complain_of_regex(builder, &query->options->dialect, place,
                             hint_for(query, index, builder));
}

static bool add(const struct query *query, trawl_builder *builder, size_t index) {
    const struct options *options = query->options;
    const struct pattern *pattern = pattern_at(query->patterns, index);
    const char *text = pattern_text(query->patterns, index);
    const unsigned flags = (options->ignores_case ? TRAWL_CASELESS : 0) |
                           (options->kind != PATTERNS_FIXED ? TRAWL_REGEX : 0) |
                           (options->raw_bytes ? 0 : TRAWL_UTF8) |
                           (options->whole_words ? TRAWL_WHOLE_WORD : 0) |
                           (options->whole_lines ? TRAWL_WHOLE_LINE : 0);
    return trawl_builder_add(builder, text, pattern->length, flags) == TRAWL_OK ||
           complain_of_pattern(query, index, builder);
}

static bool builds(trawl_builder *builder, trawl_mode mode, trawl_matcher **out) {
    return trawl_builder_set_mode(builder, mode) == TRAWL_OK &&
           trawl_builder_build(builder, out) == TRAWL_OK;
}

static trawl_mode mode_of(const struct options *options) {
    return options->overlaps                 ? TRAWL_ALL_MATCHES
           : options->kind == PATTERNS_REGEX ? dialect_mode(&options->dialect)
                                             : TRAWL_LEFTMOST_LONGEST;
}

/* The builder has every pattern, so its numbers are the query's. */
static bool build_matcher(struct query *query, trawl_builder *builder) {
    uint64_t index;
    return builds(builder, mode_of(query->options), &query->matcher) ||
           (blames_a_regex(builder, &index) ? complain_of_pattern(query, (size_t)index, builder)
                                            : complain_of_builder(builder));
}

static bool build_alone(struct query *query, size_t index) {
    trawl_builder *builder = new_builder(query->options);
    const bool is_built = builder != NULL && add(query, builder, index) &&
                          (builds(builder, mode_of(query->options), &query->alone[index]) ||
                           complain_of_builder(builder));
    trawl_builder_free(builder);
    return is_built;
}

static bool build_counters(struct query *query) {
    const size_t count = pattern_count(query->patterns);
    query->alone = allocate(count, sizeof(trawl_matcher *));
    query->tallied = allocate(count, sizeof *query->tallied);
    trawl_builder *builder = new_builder(query->options);
    bool is_built = builder != NULL;
    for (uint32_t i = 0; i < count && is_built; i++) {
        if (query->options->overlaps || is_plain_string(query, i)) {
            query->tallied[query->tallied_count++] = i;
            is_built = add(query, builder, i);
        } else {
            is_built = build_alone(query, i);
        }
    }
    is_built = is_built && (query->tallied_count == 0 ||
                            builds(builder, TRAWL_ALL_MATCHES, &query->all_matches) ||
                            complain_of_builder(builder));
    trawl_builder_free(builder);
    return is_built;
}

static void lay_out_fields(struct query *query) {
    query->layouts = allocate(pattern_count(query->patterns), sizeof(struct layout *));
    for (uint32_t i = 0; i < pattern_count(query->patterns); i++) {
        query->layouts[i] = layout_new(query->matcher, i);
        const size_t groups = groups_needed(query->layouts[i]);
        query->most_groups = groups > query->most_groups ? groups : query->most_groups;
    }
}

static void study(struct query *query, size_t index) {
    const struct options *options = query->options;
    const struct pattern *pattern = pattern_at(query->patterns, index);
    const char *text = pattern_text(query->patterns, index);
    query->required += pattern->role == ROLE_REQUIRED;
    query->has_conditions |= pattern->role != ROLE_ANY;
    if (options->raw_bytes) {
        return;
    }
    query->sees_returns = query->sees_returns || options->whole_lines ||
                          !is_plain_string(query, index) ||
                          memchr(text, '\r', pattern->length) != NULL;
    for (size_t i = 0; i < pattern->length; i++) {
        const bool names_a_code =
            options->kind != PATTERNS_FIXED && text[i] == '\\' &&
            (text[i + 1] == 'p' || (text[i + 1] == 'x' && (unsigned char)text[i + 2] > '7'));
        query->is_past_ascii |= (text[i] & 0x80) != 0 || names_a_code;
    }
}

static bool restarts_words(const struct query *query) {
    const struct options *options = query->options;
    bool is_so = options->whole_words && !options->whole_lines &&
                 options->output == OUTPUT_MATCHES && mode_of(options) == TRAWL_LEFTMOST_LONGEST;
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
    const bool is_decorated =
        options->has_color || options->escapes || options->shows_pattern || options->has_rules;
    const bool takes_any_match = options->output == OUTPUT_MATCHES && !options->inverts &&
                                 !query->has_conditions && !query->restarts_words;
    return (options->output == OUTPUT_LINES || takes_any_match) && !is_decorated &&
           options->group_separator == NULL && options->before == 0 && options->after == 0 &&
           options->max_count == UINT64_MAX;
}

bool query_build(struct query *query, const struct options *options,
                 const struct pattern_list *patterns) {
    *query = (struct query){
        .options = options, .patterns = patterns, .has_conditions = options->where != NULL};
    if (options->where != NULL &&
        !where_parse(&query->where, options->where, pattern_count(patterns))) {
        return complain("--where, byte %zu: %s", query->where.error_offset, query->where.error);
    }
    trawl_builder *builder = new_builder(options);
    bool is_built = builder != NULL;
    for (size_t i = 0; i < pattern_count(patterns) && is_built; i++) {
        study(query, i);
        is_built = add(query, builder, i);
    }
    query->restarts_words = restarts_words(query);
    query->is_plain = is_plain(query);
    query->counts_hits = query->where.needs_counts ||
                         (options->output == OUTPUT_PATTERN_COUNTS && !options->has_rules);
    is_built =
        is_built && build_matcher(query, builder) && (!query->counts_hits || build_counters(query));
    trawl_builder_free(builder);
    if (is_built && (options->output == OUTPUT_JSON ||
                     (options->output == OUTPUT_LINES && options->has_rules))) {
        lay_out_fields(query);
    }
    return is_built;
}

void query_free(struct query *query) {
    for (size_t i = 0; query->alone != NULL && i < pattern_count(query->patterns); i++) {
        trawl_matcher_free(query->alone[i]);
    }
    for (size_t i = 0; query->layouts != NULL && i < pattern_count(query->patterns); i++) {
        layout_free(query->layouts[i]);
    }
    free(query->layouts);
    free(query->alone);
    free(query->tallied);
    trawl_matcher_free(query->matcher);
    trawl_matcher_free(query->all_matches);
    bytes_free(&query->where.steps);
}
