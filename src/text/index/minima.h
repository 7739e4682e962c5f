/* The least of any range of numbers, in O(1) after O(n). */
#ifndef TRAWL_TEXT_INDEX_MINIMA_H
#define TRAWL_TEXT_INDEX_MINIMA_H

#include "text/call.h"

struct minima {
    const uint32_t *values;
    uint32_t *levels; /* level k has the least of each 2^k blocks */
    size_t blocks;
};

/* Keeps a pointer to the values. Returns false when out of memory. */
bool minima_build(struct minima *minima, struct arena *arena, const uint32_t *values, size_t count);

/* Of [from, to), which is not empty. */
uint32_t minima_of(const struct minima *minima, size_t from, size_t to);

#endif
