/* A set of bytes, laid out so that two shuffles test a whole vector against it.
 *
 * A byte's top bit and low nibble pick one of 32 rows, and its other three bits a bit in that row.
 * So 'A', which is 0x41, is bit 4 of row 1. Zeroed is empty. */
#ifndef TRAWL_KERNELS_BYTE_SET_H
#define TRAWL_KERNELS_BYTE_SET_H

#include "kernels/bytes.h"

#include <stdbool.h>

enum { BYTE_SET_WORDS = 4, NO_BYTE = 256 };

struct byte_set {
    union {
        uint64_t words[BYTE_SET_WORDS]; /* the first two hold ASCII */
        uint8_t rows[32];
    };
};

#define ASCII_BYTES ((struct byte_set){.words = {UINT64_MAX, UINT64_MAX, 0, 0}})
#define HIGH_BYTES ((struct byte_set){.words = {0, 0, UINT64_MAX, UINT64_MAX}})
#define ALL_BYTES ((struct byte_set){.words = {UINT64_MAX, UINT64_MAX, UINT64_MAX, UINT64_MAX}})

static inline size_t byte_set_row(unsigned byte) {
    return (byte >> 3 & 16) | (byte & 15);
}

static inline bool byte_set_has(const struct byte_set *set, unsigned byte) {
    return set->rows[byte_set_row(byte)] >> (byte >> 4 & 7) & 1;
}

static inline void byte_set_add(struct byte_set *set, unsigned byte) {
    set->rows[byte_set_row(byte)] |= (uint8_t)(1U << (byte >> 4 & 7));
}

static inline struct byte_set byte_set_range(unsigned first, unsigned last) {
    struct byte_set set = {0};
    for (unsigned byte = first; byte <= last; byte++) {
        byte_set_add(&set, byte);
    }
    return set;
}

static inline struct byte_set byte_set_of(unsigned byte) {
    return byte_set_range(byte, byte);
}

static inline struct byte_set byte_set_or(struct byte_set a, struct byte_set b) {
    for (size_t i = 0; i < BYTE_SET_WORDS; i++) {
        a.words[i] |= b.words[i];
    }
    return a;
}

static inline struct byte_set byte_set_minus(struct byte_set a, struct byte_set b) {
    for (size_t i = 0; i < BYTE_SET_WORDS; i++) {
        a.words[i] &= ~b.words[i];
    }
    return a;
}

static inline struct byte_set byte_set_and(struct byte_set a, struct byte_set b) {
    return byte_set_minus(a, byte_set_minus(a, b));
}

static inline bool byte_set_is_empty(struct byte_set set) {
    return (set.words[0] | set.words[1] | set.words[2] | set.words[3]) == 0;
}

static inline bool byte_sets_meet(struct byte_set a, struct byte_set b) {
    return !byte_set_is_empty(byte_set_and(a, b));
}

static inline bool byte_sets_equal(const struct byte_set *a, const struct byte_set *b) {
    return memcmp(a->rows, b->rows, sizeof a->rows) == 0;
}

static inline size_t byte_set_size(const struct byte_set *set) {
    size_t size = 0;
    for (size_t i = 0; i < BYTE_SET_WORDS; i++) {
        size += count_bits(set->words[i]);
    }
    return size;
}

/* Removes some member and returns it, or returns NO_BYTE. */
static inline unsigned byte_set_take(struct byte_set *set) {
    for (size_t i = 0; i < BYTE_SET_WORDS; i++) {
        if (set->words[i] != 0) {
            const unsigned bit = 64 * (unsigned)i + lowest_bit(load64(set->rows + 8 * i));
            set->rows[bit / 8] &= (uint8_t) ~(1U << bit % 8);
            return (bit & 128) | (bit % 8) << 4 | (bit / 8 & 15);
        }
    }
    return NO_BYTE;
}

#endif
