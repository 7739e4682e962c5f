/* Boyer-Moore with Galil's rule: after a match, only the last period is new. O(n + m). */
#include "classic/tables.h"

static void find(const struct words *word, const uint8_t *text, size_t length, struct sink *sink) {
    size_t known = 0; /* letters at the window's start */
    for (size_t at = 0; at + word->length <= length;) {
        const size_t left = agree_backward(word->letters, text + at, known, word->length);
        const bool has_matched = left == known;
        if (has_matched) {
            sink->take(sink, at, 0);
        }
        const size_t shift = boyer_moore_shift(word, text + at, has_matched ? 0 : left);
        known = has_matched ? word->length - shift : 0;
        at += shift;
    }
}

const struct classic galil = {.prepare = boyer_moore_prepare, .find = find};
