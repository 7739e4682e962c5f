/* A byte for the mode and the number of patterns; for each a byte of flags, a byte of edits, and
 * its text up to a newline; and then the text to search. Every engine and tier must agree with the
 * reference on it, in blocks, in lines, and in a stream cut at random. */
#include "fuzz/fuzz.h"
#include "support/panel.h"

enum { MOST_PATTERNS = 4, MOST_COMPILED_BYTES = 4 << 10 };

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
        patterns[i] = (struct pattern){at + 2, (size_t)(newline - at) - 2, (at[0] & 31U) | edits};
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
    return 0;
}
