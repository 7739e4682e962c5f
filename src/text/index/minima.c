#include "text/index/minima.h"

enum { BLOCK = 32 }; /* no fewer than there can be levels, so that the table is linear */

static uint32_t least_in(const uint32_t *values, size_t from, size_t to, uint32_t least) {
    for (; from < to; from++) {
        least = values[from] < least ? values[from] : least;
    }
    return least;
}

bool minima_build(struct minima *minima, struct arena *arena, const uint32_t *values,
                  size_t count) {
    const size_t blocks = count / BLOCK;
    uint32_t *level = new_numbers(arena, blocks * (bits_to_index(blocks) + 1));
    *minima = (struct minima){values, level, blocks};
    for (size_t i = 0; i < blocks && level != NULL; i++) {
        level[i] = least_in(values, i * BLOCK, (i + 1) * BLOCK, NONE);
    }
    for (size_t half = 1; 2 * half <= blocks && level != NULL; half *= 2, level += blocks) {
        for (size_t i = 0; i + 2 * half <= blocks; i++) {
            level[blocks + i] = (uint32_t)min_size(level[i], level[i + half]);
        }
    }
    return level != NULL;
}

uint32_t minima_of(const struct minima *minima, size_t from, size_t to) {
    const size_t first = (from + BLOCK - 1) / BLOCK;
    const size_t end = to / BLOCK;
    if (first >= end) {
        return least_in(minima->values, from, to, NONE);
    }
    const unsigned k = 63 - (unsigned)__builtin_clzll(end - first);
    const uint32_t *level = minima->levels + k * minima->blocks;
    const uint32_t inner = (uint32_t)min_size(level[first], level[end - ((size_t)1 << k)]);
    return least_in(minima->values, end * BLOCK, to,
                    least_in(minima->values, from, first * BLOCK, inner));
}
