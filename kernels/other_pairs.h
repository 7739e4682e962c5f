/* The second look that find_pairs takes at a candidate, on every tier.
 *
 * Its loop reads every other pair. The pairs between those rule out most of what that lets through,
 * for far less than a lookup in the dictionary costs. */
#ifndef TRAWL_KERNELS_OTHER_PAIRS_H
#define TRAWL_KERNELS_OTHER_PAIRS_H

#include "kernels/kernels.h"

/* The buckets that those pairs rule out at `at`. The loop began at `from`. */
static ALWAYS_INLINE uint8_t ruled_out_by_other_pairs(const struct pair_tables *tables,
                                                      const uint8_t *text, size_t length,
                                                      size_t from, size_t at) {
    const size_t back = (at - from + 1) % 2;
    const uint64_t word = RARELY(at == 0) ? load64_clamped(text, length, 0) << 8
                                          : load64_clamped(text, length, at - back);
    uint64_t ruled_out = at > 0 ? tables->ruled_out[word % PAIR_COUNT] >> 48 : 0;
    UNROLLED
    for (size_t i = 1; i < 4; i++) {
        ruled_out |= tables->ruled_out[(word >> 16 * i) % PAIR_COUNT] >> (48 - 16 * i);
    }
    return (uint8_t)(ruled_out >> 8 * back);
}

#endif
