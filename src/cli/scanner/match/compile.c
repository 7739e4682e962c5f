#include "cli/scanner/match/compile.h"

#include "cli/common/report.h"
#include "cli/common/spelling.h"
#include "cli/rules/refusal.h"
#include "cli/scanner/request/hints.h"

#include <stdlib.h>

/* NULL after a complaint. */
static trawl_builder *new_builder(const struct compilation *compilation) {
    const struct options *options = compilation->options;
    trawl_builder *builder = needed(trawl_builder_new());
    const unsigned errors = allows_errors(options) ? (unsigned)options->max_errors : 0;
    if (dialect_apply(&options->dialect, builder) == TRAWL_OK &&
        trawl_builder_set_mode(builder, compilation->mode) == TRAWL_OK &&
        trawl_builder_set_isa(builder, options->isa) == TRAWL_OK &&
        trawl_builder_set_engine(builder, options->engine) == TRAWL_OK &&
        trawl_builder_set_verify(builder, options->verifies) == TRAWL_OK &&
        trawl_builder_set_limit(builder, TRAWL_LIMIT_STREAM_BYTES, options->max_line_bytes) ==
            TRAWL_OK &&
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

static unsigned regex_flags(const struct options *options) {
    const bool is_posix =
        options->kind == PATTERNS_EXTENDED || options->dialect.syntax == TRAWL_SYNTAX_BASIC;
    const bool is_like_perl = options->dialect.syntax == TRAWL_SYNTAX_PERL ||
                              options->dialect.syntax == TRAWL_SYNTAX_GROK;
    return TRAWL_REGEX | TRAWL_STRAY_BYTES | (is_posix ? TRAWL_UNICODE_POSIX : 0) |
           (options->line_end == '\0' && !is_like_perl ? TRAWL_DOT_ALL : 0) |
           (options->is_multiline ? TRAWL_MULTILINE : 0);
}

static unsigned flags_for(const struct options *options) {
    const unsigned whole = options->line_end == '\0' ? TRAWL_WHOLE_TEXT : TRAWL_WHOLE_LINE;
    return (options->kind != PATTERNS_FIXED ? regex_flags(options) : 0) |
           (options->ignores_case ? TRAWL_CASELESS : 0) | (options->raw_bytes ? 0 : TRAWL_UTF8) |
           (options->whole_words ? TRAWL_WHOLE_WORD : 0) | (options->whole_lines ? whole : 0);
}

static size_t index_of(const struct compilation *compilation, size_t number) {
    return compilation->chosen != NULL ? compilation->chosen[number] : number;
}

static struct place place_of(const struct compilation *compilation, size_t index) {
    const struct pattern *pattern = pattern_at(compilation->patterns, index);
    return (struct place){pattern->file, pattern->file != NULL ? pattern->line : index + 1};
}

static const char *way_out(const struct compilation *compilation, size_t index,
                           const trawl_builder *builder) {
    const struct options *options = compilation->options;
    const struct pattern *pattern = pattern_at(compilation->patterns, index);
    if (options->raw_bytes && strstr(trawl_builder_error(builder), "TRAWL_UTF8") != NULL) {
        return "; -U turns UTF-8 mode off";
    }
    if (!options->raw_bytes &&
        !is_utf8(pattern_text(compilation->patterns, index), pattern->length)) {
        return pattern->file != NULL
                   ? "; --encoding names the file's encoding, and -U takes raw bytes"
                   : "; -U takes raw bytes";
    }
    if (!may_expect_grep(options) || allows_errors(options)) {
        return "";
    }
    return compilation->traits->basic_operator.length > 0 ? "; -G takes grep's basic regexes"
           : strchr(pattern_text(compilation->patterns, index), '\\') == NULL &&
                   strstr(trawl_builder_error(builder), "TRAWL_") == NULL
               ? "; -F takes plain text"
               : "";
}

static bool complain_of_pattern(const struct compilation *compilation, size_t index,
                                const trawl_builder *builder) {
    return complain_of_regex(builder, &compilation->options->dialect, place_of(compilation, index),
                             way_out(compilation, index, builder));
}

static trawl_status add(const struct compilation *compilation, trawl_builder *builder, size_t index,
                        unsigned flags) {
    return trawl_builder_add(builder, pattern_text(compilation->patterns, index),
                             pattern_at(compilation->patterns, index)->length, flags);
}

static bool add_backtracker(struct finder *finder, const struct compilation *compilation,
                            size_t number) {
    const struct options *options = compilation->options;
    const size_t index = index_of(compilation, number);
    if (finder->backtrackers == NULL) {
        finder->backtrackers = allocate(finder->pattern_count, sizeof(struct backtracker *));
    }
    char *reason = NULL;
    finder->backtrackers[number] = backtracker_new(
        (struct backtracker_request){.regex = pattern_text(compilation->patterns, index),
                                     .length = pattern_at(compilation->patterns, index)->length,
                                     .syntax = options->dialect.syntax,
                                     .flags = flags_for(options),
                                     .takes_longest = finder->mode == TRAWL_LEFTMOST_LONGEST,
                                     .match_limit = (uint32_t)options->match_limit},
        &reason);
    if (finder->backtrackers[number] == NULL) {
        complain_at(place_of(compilation, index), reason);
        free(reason);
    }
    return finder->backtrackers[number] != NULL;
}

static bool add_all(struct finder *finder, const struct compilation *compilation,
                    trawl_builder *builder) {
    const struct options *options = compilation->options;
    const unsigned flags = flags_for(options);
    const bool may_backtrack = options->kind != PATTERNS_FIXED && !allows_errors(options) &&
                               options->dialect.syntax != TRAWL_SYNTAX_GROK &&
                               compilation->mode != TRAWL_ALL_MATCHES;
    for (size_t number = 0; number < compilation->count; number++) {
        const size_t index = index_of(compilation, number);
        if (add(compilation, builder, index, flags) == TRAWL_OK) {
            continue;
        }
        if (!may_backtrack ||
            add(compilation, builder, index, flags | TRAWL_PREFILTER) != TRAWL_OK) {
            return complain_of_pattern(compilation, index, builder);
        }
        if (!add_backtracker(finder, compilation, number)) {
            return false;
        }
    }
    return true;
}

static bool build_matcher(struct finder *finder, const struct compilation *compilation,
                          trawl_builder *builder) {
    uint64_t number;
    return trawl_builder_build(builder, &finder->matcher) == TRAWL_OK ||
           (blames_a_regex(builder, &number)
                ? complain_of_pattern(compilation, index_of(compilation, (size_t)number), builder)
                : complain_of_builder(builder));
}

static bool build_exact(struct finder *finder, const struct compilation *compilation) {
    trawl_builder *builder = new_builder(compilation);
    if (builder == NULL) {
        return false;
    }
    finder->exact_patterns = allocate(finder->pattern_count, sizeof(uint32_t));
    trawl_status status = TRAWL_OK;
    size_t count = 0;
    for (uint32_t number = 0; number < finder->pattern_count && status == TRAWL_OK; number++) {
        if (finder->backtrackers[number] == NULL) {
            finder->exact_patterns[count++] = number;
            status = add(compilation, builder, index_of(compilation, number),
                         flags_for(compilation->options));
        }
    }
    if (status == TRAWL_OK && count > 0) {
        status = trawl_builder_build(builder, &finder->exact);
    }
    const bool is_built = status == TRAWL_OK || complain_of_builder(builder);
    trawl_builder_free(builder);
    return is_built;
}

bool compile_finder(struct finder *finder, struct compilation compilation) {
    *finder = (struct finder){.pattern_count = compilation.count,
                              .mode = compilation.mode,
                              .is_utf8 = !compilation.options->raw_bytes,
                              .seeks_returns = compilation.traits->seeks_return,
                              .prefers_returns = compilation.options->replacement != NULL ||
                                                 compilation.options->output == OUTPUT_MATCH_COUNT};
    trawl_builder *builder = new_builder(&compilation);
    const bool is_built = builder != NULL && add_all(finder, &compilation, builder) &&
                          build_matcher(finder, &compilation, builder);
    trawl_builder_free(builder);
    return is_built && (finder->backtrackers == NULL || build_exact(finder, &compilation));
}
