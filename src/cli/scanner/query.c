#include "cli/scanner/query.h"

#include "cli/common/report.h"
#include "cli/common/spelling.h"

#include <stdlib.h>

static bool allows_errors(const struct options *options) {
    return options->max_errors != NOT_GIVEN && options->max_errors > 0;
}

static bool is_plain_string(const struct query *query, size_t index) {
    const char *text = pattern_text(query->patterns, index);
    const size_t length = pattern_at(query->patterns, index)->length;
    return !allows_errors(query->options) && length > 0 &&
           (query->options->syntax == SYNTAX_FIXED || strcspn(text, "\\.^$*+?()[{|") == length);
}

/* NULL after a complaint. */
static trawl_builder *new_builder(const struct options *options) {
    trawl_builder *builder = needed(trawl_builder_new());
    const unsigned errors = allows_errors(options) ? (unsigned)options->max_errors : 0;
    if (trawl_builder_set_isa(builder, options->isa) == TRAWL_OK &&
        trawl_builder_set_engine(builder, options->engine) == TRAWL_OK &&
        trawl_builder_set_verify(builder, options->verifies) == TRAWL_OK &&
        trawl_builder_set_costs(builder, options->costs[0], options->costs[1], options->costs[2]) ==
            TRAWL_OK &&
        (options->finds_best ? trawl_builder_set_errors_up_to
                             : trawl_builder_set_max_errors)(builder, errors) == TRAWL_OK) {
        return builder;
    }
    complain("%s", trawl_builder_error(builder));
    trawl_builder_free(builder);
    return NULL;
}

static bool add(const struct query *query, trawl_builder *builder, size_t index) {
    const struct options *options = query->options;
    const struct pattern *pattern = pattern_at(query->patterns, index);
    const char *text = pattern_text(query->patterns, index);
    const unsigned flags = (options->ignores_case ? TRAWL_CASELESS : 0) |
                           (options->syntax != SYNTAX_FIXED ? TRAWL_REGEX : 0) |
                           (options->raw_bytes ? 0 : TRAWL_UTF8) |
                           (options->whole_words ? TRAWL_WHOLE_WORD : 0) |
                           (options->whole_lines ? TRAWL_WHOLE_LINE : 0);
    if (trawl_builder_add(builder, text, pattern->length, flags) == TRAWL_OK) {
        return true;
    }
    /* The library's message starts with its own number for the pattern. */
    const char *why = trawl_builder_error(builder);
    why += strcspn(why, ",:");
    const char *hint = options->raw_bytes || is_utf8(text, pattern->length) ? ""
                       : pattern->file != NULL
                           ? "; --encoding names the file's encoding, and -U takes raw bytes"
                           : "; -U takes raw bytes";
    return pattern->file != NULL
               ? complain("%s:%zu:%s%s", pattern->file, pattern->line, why + (*why != '\0'), hint)
               : complain("pattern %zu%s%s", index + 1, why, hint);
}

static bool build(trawl_builder *builder, trawl_mode mode, trawl_matcher **out) {
    return (trawl_builder_set_mode(builder, mode) == TRAWL_OK &&
            trawl_builder_build(builder, out) == TRAWL_OK) ||
           complain("%s", trawl_builder_error(builder));
}

static trawl_mode mode_of(const struct options *options) {
    return options->overlaps                 ? TRAWL_ALL_MATCHES
           : options->syntax == SYNTAX_REGEX ? TRAWL_LEFTMOST_FIRST
                                             : TRAWL_LEFTMOST_LONGEST;
}

static bool build_each_alone(struct query *query) {
    bool is_built = true;
    query->alone = allocate(pattern_count(query->patterns), sizeof(trawl_matcher *));
    for (size_t i = 0; i < pattern_count(query->patterns) && is_built; i++) {
        if (!is_plain_string(query, i)) {
            trawl_builder *builder = new_builder(query->options);
            is_built = builder != NULL && add(query, builder, i) &&
                       build(builder, mode_of(query->options), &query->alone[i]);
            trawl_builder_free(builder);
        }
    }
    return is_built;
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
            options->syntax != SYNTAX_FIXED && text[i] == '\\' &&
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
    const bool needs_counts = options->output == OUTPUT_PATTERN_COUNTS || query->where.needs_counts;
    is_built = is_built && build(builder, mode_of(options), &query->matcher) &&
               (!(needs_counts || query->has_conditions) ||
                build(builder, TRAWL_ALL_MATCHES, &query->all_matches)) &&
               (!needs_counts || options->overlaps || build_each_alone(query));
    trawl_builder_free(builder);
    return is_built;
}

void query_free(struct query *query) {
    for (size_t i = 0; query->alone != NULL && i < pattern_count(query->patterns); i++) {
        trawl_matcher_free(query->alone[i]);
    }
    free(query->alone);
    trawl_matcher_free(query->matcher);
    trawl_matcher_free(query->all_matches);
    bytes_free(&query->where.steps);
}
