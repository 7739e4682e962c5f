/* The vector operations that kernels are written over, for the tier being compiled.
 *
 *   vec          VEC_BYTES byte lanes, or VEC_WORDS 32-bit lanes
 *   vec_mask     a set of byte lanes, in whatever form the tier gets most cheaply
 *   word_mask    a set of 32-bit lanes, one bit each
 *   vec_map      a byte_map held in registers
 *
 *   vec_load_clamped(text, length, at)   lanes at or past `length` are not touched, and are zero
 *   vec_load_row(row)                    16 bytes, repeated in every 16 lanes
 *   vec_shuffle(row, indexes)            row[index & 15] in each lane, or 0 for an index above 127
 *   vec_excess(a, b)                     a - b in each lane, or 0 where that would be negative
 *   vec_lookup(map, bytes)               the map's value for each lane
 *   vec_lookup_words(table, indexes)     table[index & 15] in each 32-bit lane
 *   vec_move_words_up(v, below)          each word moves up a lane; the top of `below` enters
 *   vec_spread_signs(v)                  each word becomes 32 copies of its top bit
 *   vec_compress_words(out, v, keep)     stores the kept words first, then junk to a vector's end
 *
 * The rest do what their names say. */
#ifndef TRAWL_KERNELS_VECTOR_VECTOR_H
#define TRAWL_KERNELS_VECTOR_VECTOR_H

#include "kernels/bytes.h"
#include "kernels/kernels.h"

#if defined(TIER_AVX512)
#include "kernels/vector/avx512.h"
#define KERNEL(name) name##_avx512
#elif defined(TIER_AVX2)
#include "kernels/vector/avx2.h"
#define KERNEL(name) name##_avx2
#elif defined(TIER_SSE42)
#include "kernels/vector/v128.h"
#define KERNEL(name) name##_sse42
#elif defined(TIER_NEON)
#include "kernels/vector/v128.h"
#define KERNEL(name) name##_neon
#else
#error "a vector kernel is compiled once for each tier, with TIER_<NAME> defined"
#endif

#define VEC_WORDS (VEC_BYTES / 4)

static inline bool mask_any(vec_mask mask) {
    return mask.bits != 0;
}

static inline bool vec_any(vec v) {
    return mask_any(vec_nonzero_lanes(v));
}

#ifndef VEC_HAS_EQUAL_LANES
static inline vec_mask vec_equal_lanes(vec a, vec b) {
    return vec_zero_lanes(vec_xor(a, b));
}
#endif

/* For an empty mask the result is meaningless, but harmless. */
static inline unsigned mask_first(vec_mask mask) {
    return lowest_bit(mask.bits | UINT64_C(1) << 63) / MASK_BITS_PER_LANE;
}

static inline vec_mask mask_without_first(vec_mask mask) {
    return (vec_mask){mask.bits & (mask.bits - 1)};
}

static inline size_t mask_count(vec_mask mask) {
    return (size_t)__builtin_popcountll(mask.bits);
}

/* `lanes` must be below VEC_BYTES. */
static inline vec_mask mask_keep_first(vec_mask mask, size_t lanes) {
    return (vec_mask){mask.bits & ((UINT64_C(1) << (lanes * MASK_BITS_PER_LANE)) - 1)};
}

/* The other lanes move down. `lanes` must be below VEC_BYTES. */
static inline vec_mask mask_drop_first(vec_mask mask, size_t lanes) {
    return (vec_mask){mask.bits >> (lanes * MASK_BITS_PER_LANE)};
}

/* The same vector, which the compiler must now have in a register. It would otherwise load it again
 * for each use, or put off a chain of operations until their inputs have filled the registers. */
static ALWAYS_INLINE vec vec_held(vec v) {
#if defined(__x86_64__) && !defined(TIER_AVX512)
    __asm__("" : "+x"(v));
#endif
    return v;
}

static inline word_mask first_words(size_t count) {
    return (1U << min_size(count, VEC_WORDS)) - 1;
}

static inline size_t word_count(word_mask mask) {
    return (size_t)__builtin_popcount(mask);
}

static inline vec vec_word_indexes(void) {
    static const uint32_t indexes[] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    return vec_load(indexes);
}

static inline vec vec_high_nibbles(vec bytes) {
    return vec_and(vec_shift_words_right(bytes, 4), vec_splat(15));
}

/* For loops that are compiled twice: once for whole vectors, once for the end of the text. */
static ALWAYS_INLINE vec vec_load_text(const uint8_t *text, size_t length, size_t at,
                                       bool near_end) {
    return near_end ? vec_load_clamped(text, length, at) : vec_load(text + at);
}

#endif
