/* Tests a vector of bytes against a byte_set. */
#ifndef TRAWL_KERNELS_VECTOR_MEMBERS_H
#define TRAWL_KERNELS_VECTOR_MEMBERS_H

#include "kernels/vector/vector.h"

struct vec_set {
    vec ascii_rows, high_rows;
};

static inline struct vec_set vec_load_set(const struct byte_set *set) {
    return (struct vec_set){vec_load_row(set->rows), vec_load_row(set->rows + 16)};
}

/* The bit that each byte has in its row. It is the same for all sets. */
static inline vec vec_row_bits(vec bytes) {
    static const uint8_t bits[16] = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    return vec_shuffle(vec_load_row(bits), vec_high_nibbles(bytes));
}

/* Nonzero in the lanes of members. A shuffle gives zero for an index above 127, so each half of the
 * set answers only for its own bytes. */
static ALWAYS_INLINE vec vec_members(struct vec_set set, vec bytes, vec row_bits, bool is_ascii) {
    const vec rows = vec_shuffle(set.ascii_rows, bytes);
    const vec high_rows = vec_shuffle(set.high_rows, vec_xor(bytes, vec_splat(0x80)));
    return vec_and(is_ascii ? rows : vec_or(rows, high_rows), row_bits);
}

/* One bit for each lane, whatever form the tier's masks have. */
static inline uint64_t lane_bits(vec_mask mask) {
#if MASK_BITS_PER_LANE == 1
    return mask.bits;
#else
    uint64_t bits = (mask.bits | mask.bits >> 3) & UINT64_C(0x0303030303030303);
    bits = (bits | bits >> 6) & UINT64_C(0x000F000F000F000F);
    bits = (bits | bits >> 12) & UINT64_C(0x000000FF000000FF);
    return (bits | bits >> 24) & 0xFFFF;
#endif
}

#endif
