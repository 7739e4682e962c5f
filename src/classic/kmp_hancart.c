/* KMP as Apostolico, Crochemore and Hancart improved it: O(n + m), in at most 1.5n comparisons.
 *
 * The word's opening run of one letter is compared last, and only once the rest has matched. */
#include "classic/tables.h"

static const void *prepare(const struct words *word, struct arena *arena) {
    return kmp_failures(word, arena);
}

static void find(const struct words *word, const uint8_t *text, size_t length, struct sink *sink) {
    const int32_t *failures = word->tables;
    size_t split = 1;
    while (split < word->length && word->letters[split] == word->letters[0]) {
        split++;
    }
    split = split < word->length ? split : 0;
    size_t left = 0; /* the letters [0, left) and [split, right) are known to match */
    size_t right = split;
    for (size_t at = 0; at + word->length <= length;) {
        right = agree_forward(word->letters, text + at, right, word->length);
        if (right == word->length &&
            (left = agree_forward(word->letters, text + at, left, split)) == split) {
            sink->take(sink, at, 0);
        }
        const size_t kept = (size_t)(failures[right] > 0 ? failures[right] : 0);
        at += (size_t)((ptrdiff_t)right - failures[right]);
        left = right == split ? excess(left, 1) : min_size(kept, split);
        right = max_size(kept, split);
    }
}

const struct classic kmp_hancart = {.prepare = prepare, .find = find};
