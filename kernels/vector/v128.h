/* Vector operations for SSE4.2 and NEON. SIMDe maps one onto the other; NEON has its own forms
 * where the mapping would cost extra instructions. */
#ifndef TRAWL_KERNELS_VECTOR_V128_H
#define TRAWL_KERNELS_VECTOR_V128_H

#include "kernels/kernels.h"
#include "kernels/vector/clamped_load.h"
#include "kernels/vector/kept_lanes.h"

#ifdef TIER_NEON
#include <arm_neon.h>
#endif

#define VEC_BYTES ((size_t)16)
#ifdef TIER_NEON
#define MASK_BITS_PER_LANE 4
#else
#define MASK_BITS_PER_LANE 1
#endif

typedef simde__m128i vec;
typedef unsigned word_mask;
typedef struct {
    uint64_t bits;
} vec_mask;
typedef struct {
    vec low, high;
} vec_map;

static inline vec vec_load(const void *bytes) {
    return simde_mm_loadu_si128(bytes);
}

static inline void vec_store(void *bytes, vec v) {
    simde_mm_storeu_si128(bytes, v);
}

static inline vec vec_load_clamped(const uint8_t *text, size_t length, size_t at) {
    return load128_clamped(text, length, at);
}

static inline vec vec_load_row(const uint8_t *row) {
    return vec_load(row);
}

static inline vec vec_splat(uint8_t byte) {
    return simde_mm_set1_epi8((int8_t)byte);
}

static inline vec vec_splat_word(uint32_t word) {
    return simde_mm_set1_epi32((int32_t)word);
}

static inline vec vec_and(vec a, vec b) {
    return simde_mm_and_si128(a, b);
}

static inline vec vec_or(vec a, vec b) {
    return simde_mm_or_si128(a, b);
}

static inline vec vec_xor(vec a, vec b) {
    return simde_mm_xor_si128(a, b);
}

static inline vec vec_and_not(vec a, vec b) {
    return simde_mm_andnot_si128(b, a);
}

static inline vec vec_excess(vec a, vec b) {
    return simde_mm_subs_epu8(a, b);
}

static inline vec vec_min(vec a, vec b) {
    return simde_mm_min_epu8(a, b);
}

static inline vec vec_add_words(vec a, vec b) {
    return simde_mm_add_epi32(a, b);
}

static inline vec vec_add(vec a, vec b) {
    return simde_mm_add_epi8(a, b);
}

static inline vec vec_subtract_words(vec a, vec b) {
    return simde_mm_sub_epi32(a, b);
}

static inline vec vec_lookup_words(const uint32_t *table, vec indexes) {
    uint32_t at[4];
    vec_store(at, vec_and(indexes, vec_splat_word(15)));
    return simde_mm_set_epi32((int32_t)table[at[3]], (int32_t)table[at[2]], (int32_t)table[at[1]],
                              (int32_t)table[at[0]]);
}

static inline vec vec_move_words_up(vec v, vec below) {
    return simde_mm_alignr_epi8(v, below, 12);
}

static inline vec vec_spread_signs(vec v) {
    return simde_mm_srai_epi32(v, 31);
}

static inline vec vec_multiply_words(vec a, vec b) {
    return simde_mm_mullo_epi32(a, b);
}

static inline vec vec_shift_words_right(vec v, unsigned bits) {
    return simde_mm_srl_epi32(v, simde_mm_cvtsi32_si128((int)bits));
}

static inline vec vec_shuffle(vec row, vec indexes) {
    return simde_mm_shuffle_epi8(row, indexes);
}

static inline uint32_t vec_first_word(vec v) {
    return (uint32_t)simde_mm_cvtsi128_si32(v);
}

#ifdef TIER_NEON
/* A narrowing shift leaves four bits of each lane, of which one is kept. */
static inline vec_mask narrow_to_mask(uint8x16_t lanes) {
    uint8x8_t nibbles = vshrn_n_u16(vreinterpretq_u16_u8(lanes), 4);
    return (vec_mask){vget_lane_u64(vreinterpret_u64_u8(nibbles), 0) & EVERY_BYTE * 0x11};
}

static inline vec_mask vec_zero_lanes(vec v) {
    return narrow_to_mask(vceqzq_u8(simde__m128i_to_neon_u8(v)));
}

static inline vec_mask vec_nonzero_lanes(vec v) {
    uint8x16_t bytes = simde__m128i_to_neon_u8(v);
    return narrow_to_mask(vtstq_u8(bytes, bytes));
}

#else
static inline vec_mask vec_zero_lanes(vec v) {
    return (vec_mask){(uint32_t)simde_mm_movemask_epi8(simde_mm_cmpeq_epi8(v, vec_splat(0)))};
}

static inline vec_mask vec_nonzero_lanes(vec v) {
    return (vec_mask){vec_zero_lanes(v).bits ^ 0xFFFF};
}

#endif

static inline word_mask vec_zero_words(vec v) {
    vec zero = simde_mm_cmpeq_epi32(v, vec_splat(0));
    return (word_mask)simde_mm_movemask_ps(simde_mm_castsi128_ps(zero));
}

static inline vec_map vec_load_map(const struct byte_map *map) {
    return (vec_map){vec_load_row(map->low_nibble), vec_load_row(map->high_nibble)};
}

static inline vec vec_lookup(vec_map map, vec bytes) {
    vec nibble = vec_splat(15);
    return vec_and(vec_shuffle(map.low, vec_and(bytes, nibble)),
                   vec_shuffle(map.high, vec_and(simde_mm_srli_epi16(bytes, 4), nibble)));
}

static inline void vec_compress_words(uint32_t *out, vec v, word_mask keep) {
    /* Lane number n becomes the byte numbers 4n to 4n + 3. */
    vec lanes = vec_splat_word((uint32_t)kept_lanes[keep] * 4);
    vec spread = vec_shuffle(lanes, simde_mm_set_epi32(0x03030303, 0x02020202, 0x01010101, 0));
    vec_store(out, vec_shuffle(v, vec_or(spread, vec_splat_word(0x03020100))));
}

#endif
