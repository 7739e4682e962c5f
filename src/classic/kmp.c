/* Knuth, Morris and Pratt: O(n + m), in at most 2n comparisons. */
#include "classic/tables.h"

static const void *prepare(const struct words *word, struct arena *arena) {
    return kmp_failures(word, arena);
}

static void find(const struct words *word, const uint8_t *text, size_t length, struct sink *sink) {
    const int32_t *failures = word->tables;
    int32_t matched = 0;
    for (size_t at = 0; at < length; at++) {
        while (matched >= 0 && !same_letter(word->letters[matched], text[at])) {
            matched = failures[matched];
        }
        if ((size_t)++matched == word->length) {
            sink->take(sink, at + 1 - word->length, 0);
            matched = failures[matched];
        }
    }
}

const struct classic kmp = {.prepare = prepare, .find = find};
