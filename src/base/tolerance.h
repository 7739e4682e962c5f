/* The edits that an approximate pattern allows. */
#ifndef TRAWL_BASE_TOLERANCE_H
#define TRAWL_BASE_TOLERANCE_H

#include <trawl/trawl.h>

/* Costs are capped just above the most errors, so that sums stay far within 32 bits. */
enum { MOST_ERRORS = 1 << 24, UNAFFORDABLE = MOST_ERRORS + 1 };

struct tolerance {
    uint32_t pattern;
    uint32_t most_errors;
    uint32_t insertion, deletion, substitution; /* with a matrix, the least of each */
    const trawl_cost_matrix *matrix;            /* or NULL */
};

static inline uint32_t capped_cost(uint64_t cost) {
    return cost < UNAFFORDABLE ? (uint32_t)cost : UNAFFORDABLE;
}

static inline uint32_t lesser_cost(uint32_t a, uint32_t b) {
    return a < b ? a : b;
}

#endif
