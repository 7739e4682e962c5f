/* The matching automaton: one step for each byte, after O(256 m) to build it. */
#include "classic/classic.h"

static const void *prepare(const struct words *word, struct arena *arena) {
    uint32_t(*next)[256] = arena_allocate(arena, word->length + 1, sizeof *next);
    /* A state acts as its longest border does, but for the letter that goes on. */
    for (size_t state = 0, border = 0; next != NULL && state <= word->length; state++) {
        memmove(next[state], next[border], sizeof *next);
        if (state < word->length) {
            border = next[border][word->letters[state]];
            next[state][word->letters[state]] = (uint32_t)state + 1;
        }
    }
    return next;
}

static void find(const struct words *word, const uint8_t *text, size_t length, struct sink *sink) {
    const uint32_t *next = word->tables;
    size_t state = 0;
    for (size_t at = 0; at < length; at++) {
        state = next[256 * state + text[at]];
        if (state == word->length) {
            sink->take(sink, at + 1 - word->length, 0);
        }
    }
}

const struct classic kmp_dfa = {.longest = 64 << 10, .prepare = prepare, .find = find};
