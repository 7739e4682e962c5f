/* A seeded generator (SplitMix64), so that every failure can be run again. */
#ifndef TRAWL_TESTS_RANDOM_H
#define TRAWL_TESTS_RANDOM_H

#include <stddef.h>
#include <stdint.h>

struct random {
    uint64_t state;
};

static inline uint64_t random_next(struct random *random) {
    uint64_t value = random->state += UINT64_C(0x9E3779B97F4A7C15);
    value = (value ^ value >> 30) * UINT64_C(0xBF58476D1CE4E5B9);
    value = (value ^ value >> 27) * UINT64_C(0x94D049BB133111EB);
    return value ^ value >> 31;
}

static inline size_t random_below(struct random *random, size_t bound) {
    const uint64_t range = bound;
    return range == 0 ? 0 : (size_t)(random_next(random) % range);
}

static inline size_t random_between(struct random *random, size_t least, size_t most) {
    return least + random_below(random, most - least + 1);
}

#endif
