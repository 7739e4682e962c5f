/* The Karp-Rabin hash of a gram, and its place in the filter, for one gram at a time.
 *
 * A gram is read as two 32-bit digits, its head and its tail, which overlap when it is shorter
 * than eight bytes. Hashing each window afresh, with no rolling state, is what lets vectors take
 * many at once. The filter is a Bloom filter whose four bits for a gram share one word. */
#ifndef TRAWL_KERNELS_GRAM_HASH_H
#define TRAWL_KERNELS_GRAM_HASH_H

#include "kernels/bytes.h"
#include "kernels/kernels.h"

#define GRAM_BITS_FACTOR UINT32_C(0x2C9277B5)

static inline size_t gram_tail_offset(const struct gram_tables *tables) {
    return excess(tables->length, 4);
}

/* The bytes of a digit that belong to the gram. */
static inline uint32_t gram_digit_mask(const struct gram_tables *tables) {
    return (uint32_t)first_bytes(tables->length);
}

/* `bytes` holds the gram in its first bytes. */
static inline uint32_t gram_hash(const struct gram_tables *tables, uint64_t bytes) {
    uint32_t head = (uint32_t)bytes | tables->ignored_bits;
    uint32_t tail = (uint32_t)(bytes >> (8 * gram_tail_offset(tables))) | tables->ignored_bits;
    uint32_t mask = gram_digit_mask(tables);
    return (head & mask) * tables->head_factor + (tail & mask) * tables->tail_factor;
}

/* One bit in each byte of the word, so that a byte shuffle can make the same mask. */
static inline uint32_t gram_bits(uint32_t hash) {
    uint32_t choice = (hash ^ hash >> 16) * GRAM_BITS_FACTOR;
    return 1U << (choice >> 5 & 7) | 0x100U << (choice >> 13 & 7) | 0x10000U << (choice >> 21 & 7) |
           0x1000000U << (choice >> 29);
}

#endif
