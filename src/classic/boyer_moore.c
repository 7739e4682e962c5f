/* Boyer and Moore, with both rules: O(nm), but at most 3n comparisons where nothing matches. */
#include "classic/tables.h"

static void find(const struct words *word, const uint8_t *text, size_t length, struct sink *sink) {
    for (size_t at = 0; at + word->length <= length;) {
        const size_t left = agree_backward(word->letters, text + at, 0, word->length);
        if (left == 0) {
            sink->take(sink, at, 0);
        }
        at += boyer_moore_shift(word, text + at, left);
    }
}

const struct classic boyer_moore = {.prepare = boyer_moore_prepare, .find = find};
