/* A byte for the mode and the number of patterns; for each two bytes of flags and edits, and
 * its text up to a newline; and then the text to search. Every engine and tier must agree with the
 * reference on it, in blocks, in lines, and in a stream cut at random. So must the questions that
 * are asked of a set. */
#include "core/builder.h"
#include "fuzz/fuzz.h"
#include "support/panel.h"

enum { MOST_PATTERNS = 4, MOST_COMPILED_BYTES = 4 << 10, GROUPS = 4 };

/* Some patterns go with no others, or in no stream. */
static bool is_accepted(struct query query) {
    trawl_builder *builder = trawl_builder_new();
    trawl_builder_set_limit(builder, TRAWL_LIMIT_COMPILED_BYTES, MOST_COMPILED_BYTES);
    bool is_sound = trawl_builder_set_mode(builder, query.mode) == TRAWL_OK;
    for (size_t i = 0; i < query.count && is_sound; i++) {
        is_sound = add_with_edits(builder, query.patterns[i]) == TRAWL_OK;
    }
    trawl_matcher *matcher = NULL;
    trawl_stream *stream = NULL;
    size_t count = 0;
    is_sound = is_sound && trawl_builder_build(builder, &matcher) == TRAWL_OK &&
               trawl_stream_open(matcher, count_match, &count, &stream) == TRAWL_OK;
    trawl_stream_close(stream);
    trawl_matcher_free(matcher);
    trawl_builder_free(builder);
    return is_sound;
}

/* Without its thresholds, the planner takes even a few patterns for a rule set. */
static bool set_answers_are_verified(struct query query, const uint8_t *text, size_t length) {
    trawl_builder *builder = builder_for(query, NULL, NULL);
    builder->options.without = FEATURE_THRESHOLDS;
    trawl_builder_set_starts(builder, 0);
    trawl_builder_set_verify(builder, 1);
    trawl_matcher *matcher = finish_building(builder);
    uint32_t listed[MOST_PATTERNS];
    size_t count = 0;
    trawl_match match;
    trawl_span groups[GROUPS];
    trawl_stream *stream = NULL;
    bool is_verified =
        trawl_which_list(matcher, text, length, listed, MOST_PATTERNS, &count) == TRAWL_OK &&
        trawl_scan_first_ends(matcher, text, length, count_match, &count) == TRAWL_OK &&
        trawl_classify(matcher, text, length, &match, groups, GROUPS) != TRAWL_ERROR_VERIFY &&
        trawl_stream_open(matcher, count_match, &count, &stream) == TRAWL_OK &&
        trawl_stream_write(stream, text, length / 2) == TRAWL_OK &&
        trawl_stream_write(stream, text + length / 2, length - length / 2) == TRAWL_OK;
    is_verified &= trawl_stream_close(stream) == TRAWL_OK;
    trawl_matcher_free(matcher);
    return is_verified;
}

int LLVMFuzzerTestOneInput(const uint8_t *data, size_t size) {
    const uint8_t *end = data + size;
    if (size == 0) {
        return 0;
    }
    struct pattern patterns[MOST_PATTERNS];
    const struct query query = {patterns, data[0] % MOST_PATTERNS + 1U,
                                (trawl_mode)(data[0] / 4 % 3)};
    const uint8_t *at = data + 1;
    for (size_t i = 0; i < query.count; i++) {
        const uint8_t *newline = end - at > 2 ? memchr(at + 2, '\n', (size_t)(end - at) - 2) : NULL;
        if (newline == NULL) {
            return 0;
        }
        const unsigned edits = at[1] % 4 > 0 ? EDITS(at[1] % 4, at[1] / 4 % 16 % COSTS_COUNT) : 0;
        const unsigned flags = (at[0] & 31U) | (at[0] / 32U + at[1] / 64U * 8) * TRAWL_STRAY_BYTES;
        patterns[i] = (struct pattern){at + 2, (size_t)(newline - at) - 2, flags | edits};
        at = newline + 1;
    }
    if (!is_accepted(query)) {
        return 0;
    }
    struct panel panel;
    panel_open(&panel, query);
    panel_add_classics(&panel, query);
    require(all_agree(&panel, at, (size_t)(end - at), &(struct random){size}), "all agree");
    panel_close(&panel);
    require(set_answers_are_verified(query, at, (size_t)(end - at)), "a set's answers agree");
    return 0;
}
