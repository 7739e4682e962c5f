/* Turbo-BM: O(n + m), in at most 2n comparisons.
 *
 * It remembers the suffix that matched last time. It jumps over that, and if less matches now, the
 * difference is a shift of its own. */
#include "classic/tables.h"

static void find(const struct words *word, const uint8_t *text, size_t length, struct sink *sink) {
    const struct boyer_moore *tables = word->tables;
    size_t remembered = 0;
    size_t shift = word->length;
    for (size_t at = 0; at + word->length <= length; at += shift) {
        const size_t fresh_from = word->length - shift;
        size_t left = agree_backward(word->letters, text + at, fresh_from, word->length);
        if (left == fresh_from) {
            left = agree_backward(word->letters, text + at, 0, left - remembered);
        }
        if (left == 0) {
            sink->take(sink, at, 0);
        }
        const size_t matched = word->length - left;
        const size_t turbo = excess(remembered, matched);
        const size_t other =
            left > 0 ? max_size(turbo, bad_letter_shift(word, text + at, left)) : 0;
        shift = max_size(tables->good_suffix[left], other);
        remembered =
            shift == tables->good_suffix[left] ? min_size(word->length - shift, matched) : 0;
    }
}

const struct classic turbo_bm = {.prepare = boyer_moore_prepare, .find = find};
