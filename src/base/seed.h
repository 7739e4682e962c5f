/* Seeds for the hashes that read a text, so that no text can be prepared against them. */
#ifndef TRAWL_BASE_SEED_H
#define TRAWL_BASE_SEED_H

#include <stdint.h>

/* Another at each call, which an outsider cannot guess. */
uint64_t fresh_seed(void);

/* Moves the seed on, and gives an odd factor for a hash. This is SplitMix64. */
static inline uint64_t next_factor(uint64_t *seed) {
    uint64_t value = *seed += UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ value >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    value = (value ^ value >> 27) * UINT64_C(0x94D049BB133111EB);
    return (value ^ value >> 31) | 1;
}

#endif
