/* Shift-or, of Domolki, Baeza-Yates and Gonnet: O(nm/32) for words of any length, end to end.
 *
 * A clear bit says that a word's letters up to that one end here. */
#include "classic/classic.h"

enum { BITS = 32, FIRSTS = 256, LASTS, ROWS }; /* after the letters' rows, two of set bits */

static size_t width_of(const struct words *words) {
    return (words->length + BITS - 1) / BITS;
}

static void flip(uint32_t *row, size_t bit) {
    row[bit / BITS] ^= 1U << bit % BITS;
}

static const void *prepare(const struct words *words, struct arena *arena) {
    const size_t width = width_of(words);
    uint32_t *rows = arena_allocate(arena, ROWS * width + words->length, sizeof *rows);
    if (rows == NULL) {
        return NULL;
    }
    memset(rows, 0xFF, FIRSTS * width * sizeof *rows);
    for (size_t i = 0; i < words->length; i++) {
        flip(rows + words->letters[i] * width, i);
    }
    for (uint32_t id = 0; id < words->each->count; id++) {
        const size_t last = words->each->starts[id + 1] - 1;
        flip(rows + FIRSTS * width, words->each->starts[id]);
        flip(rows + LASTS * width, last);
        rows[ROWS * width + last] = id;
    }
    return rows;
}

static ALWAYS_INLINE void find_with(const struct words *words, const uint8_t *text, size_t length,
                                    struct sink *sink, uint32_t *state, size_t width) {
    const uint32_t *rows = words->tables;
    memset(state, 0xFF, width * sizeof *state);
    for (size_t at = 0; at < length; at++) {
        for (size_t i = width; i-- > 0;) {
            const uint32_t shifted = state[i] << 1 | (i > 0 ? state[i - 1] >> (BITS - 1) : 0);
            state[i] = (shifted & ~rows[FIRSTS * width + i]) | rows[text[at] * width + i];
            for (uint32_t ended = ~state[i] & rows[LASTS * width + i]; ended != 0;
                 ended &= ended - 1) {
                const uint32_t id = rows[ROWS * width + i * BITS + lowest_bit(ended)];
                sink->take(sink, at + 1 - pattern_length(words->each, id), id);
            }
        }
    }
}

static void find(const struct words *words, const uint8_t *text, size_t length, struct sink *sink) {
    if (width_of(words) == 1) {
        find_with(words, text, length, sink, &(uint32_t){0}, 1);
    } else {
        find_with(words, text, length, sink, sink->room, width_of(words));
    }
}

const struct classic shift_or = {.takes_many = true, .prepare = prepare, .find = find};
