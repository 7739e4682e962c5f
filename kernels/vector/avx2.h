/* Vector operations for AVX2. */
#ifndef TRAWL_KERNELS_VECTOR_AVX2_H
#define TRAWL_KERNELS_VECTOR_AVX2_H

#include "kernels/kernels.h"
#include "kernels/vector/clamped_load.h"
#include "kernels/vector/kept_lanes.h"

#include <simde/x86/avx2.h>

#define VEC_BYTES ((size_t)32)
#define MASK_BITS_PER_LANE 1

typedef simde__m256i vec;
typedef unsigned word_mask;
typedef struct {
    uint64_t bits;
} vec_mask;
typedef struct {
    vec low, high;
} vec_map;

static inline vec vec_load(const void *bytes) {
    return simde_mm256_loadu_si256(bytes);
}

static inline void vec_store(void *bytes, vec v) {
    simde_mm256_storeu_si256(bytes, v);
}

static inline vec vec_load_clamped(const uint8_t *text, size_t length, size_t at) {
    return simde_mm256_set_m128i(load128_clamped(text, length, at + 16),
                                 load128_clamped(text, length, at));
}

static inline vec vec_load_row(const uint8_t *row) {
    return simde_mm256_broadcastsi128_si256(simde_mm_loadu_si128(row));
}

static inline vec vec_splat(uint8_t byte) {
    return simde_mm256_set1_epi8((int8_t)byte);
}

static inline vec vec_splat_word(uint32_t word) {
    return simde_mm256_set1_epi32((int32_t)word);
}

static inline vec vec_and(vec a, vec b) {
    return simde_mm256_and_si256(a, b);
}

static inline vec vec_or(vec a, vec b) {
    return simde_mm256_or_si256(a, b);
}

static inline vec vec_xor(vec a, vec b) {
    return simde_mm256_xor_si256(a, b);
}

static inline vec vec_and_not(vec a, vec b) {
    return simde_mm256_andnot_si256(b, a);
}

static inline vec vec_excess(vec a, vec b) {
    return simde_mm256_subs_epu8(a, b);
}

static inline vec vec_min(vec a, vec b) {
    return simde_mm256_min_epu8(a, b);
}

static inline vec vec_add_words(vec a, vec b) {
    return simde_mm256_add_epi32(a, b);
}

static inline vec vec_add(vec a, vec b) {
    return simde_mm256_add_epi8(a, b);
}

static inline vec vec_subtract_words(vec a, vec b) {
    return simde_mm256_sub_epi32(a, b);
}

static inline vec vec_lookup_words(const uint32_t *table, vec indexes) {
    simde__m256 low =
        simde_mm256_castsi256_ps(simde_mm256_permutevar8x32_epi32(vec_load(table), indexes));
    simde__m256 high =
        simde_mm256_castsi256_ps(simde_mm256_permutevar8x32_epi32(vec_load(table + 8), indexes));
    simde__m256 is_high = simde_mm256_castsi256_ps(simde_mm256_slli_epi32(indexes, 28));
    return simde_mm256_castps_si256(simde_mm256_blendv_ps(low, high, is_high));
}

static inline vec vec_move_words_up(vec v, vec below) {
    return simde_mm256_alignr_epi8(v, simde_mm256_permute2x128_si256(below, v, 0x21), 12);
}

static inline vec vec_spread_signs(vec v) {
    return simde_mm256_srai_epi32(v, 31);
}

static inline vec vec_multiply_words(vec a, vec b) {
    return simde_mm256_mullo_epi32(a, b);
}

static inline vec vec_shift_words_right(vec v, unsigned bits) {
    return simde_mm256_srl_epi32(v, simde_mm_cvtsi32_si128((int)bits));
}

static inline vec vec_shuffle(vec row, vec indexes) {
    return simde_mm256_shuffle_epi8(row, indexes);
}

static inline uint32_t vec_first_word(vec v) {
    return (uint32_t)simde_mm_cvtsi128_si32(simde_mm256_castsi256_si128(v));
}

static inline vec_mask vec_zero_lanes(vec v) {
    return (vec_mask){(uint32_t)simde_mm256_movemask_epi8(simde_mm256_cmpeq_epi8(v, vec_splat(0)))};
}

#define VEC_HAS_EQUAL_LANES
static inline vec_mask vec_equal_lanes(vec a, vec b) {
    return (vec_mask){(uint32_t)simde_mm256_movemask_epi8(simde_mm256_cmpeq_epi8(a, b))};
}

static inline vec_mask vec_nonzero_lanes(vec v) {
    return (vec_mask){~(uint32_t)vec_zero_lanes(v).bits};
}

static inline word_mask vec_zero_words(vec v) {
    vec zero = simde_mm256_cmpeq_epi32(v, vec_splat(0));
    return (word_mask)simde_mm256_movemask_ps(simde_mm256_castsi256_ps(zero));
}

static inline vec_map vec_load_map(const struct byte_map *map) {
    return (vec_map){vec_load_row(map->low_nibble), vec_load_row(map->high_nibble)};
}

static inline vec vec_lookup(vec_map map, vec bytes) {
    vec nibble = vec_splat(15);
    return vec_and(vec_shuffle(map.low, vec_and(bytes, nibble)),
                   vec_shuffle(map.high, vec_and(simde_mm256_srli_epi16(bytes, 4), nibble)));
}

static inline void vec_compress_words(uint32_t *out, vec v, word_mask keep) {
    vec lanes = simde_mm256_cvtepu8_epi32(simde_mm_cvtsi64_si128((int64_t)kept_lanes[keep]));
    vec_store(out, simde_mm256_permutevar8x32_epi32(v, lanes));
}

#endif
