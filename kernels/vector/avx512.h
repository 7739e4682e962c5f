/* Vector operations for AVX-512 with BW, VL and VBMI. Native intrinsics fill SIMDe's gaps.
 *
 * With EMULATE_AVX512 they run on AVX2, slowly, so that any machine can test this tier. */
#ifndef TRAWL_KERNELS_VECTOR_AVX512_H
#define TRAWL_KERNELS_VECTOR_AVX512_H

#include "kernels/bytes.h"
#include "kernels/kernels.h"

#include <immintrin.h>
#include <simde/x86/avx512.h>

#define VEC_BYTES ((size_t)64)
#define MASK_BITS_PER_LANE 1
#define VEC_HAS_PERMUTE 1

typedef simde__m512i vec;
typedef unsigned word_mask;
typedef struct {
    uint64_t bits;
} vec_mask;
typedef struct {
    vec low, high;
} vec_map;

static inline vec vec_load(const void *bytes) {
    return simde_mm512_loadu_si512(bytes);
}

static inline void vec_store(void *bytes, vec v) {
    simde_mm512_storeu_si512(bytes, v);
}

static inline vec vec_load_row(const uint8_t *row) {
    return simde_mm512_broadcast_i32x4(simde_mm_loadu_si128(row));
}

static inline vec vec_splat(uint8_t byte) {
    return simde_mm512_set1_epi8((int8_t)byte);
}

static inline vec vec_splat_word(uint32_t word) {
    return simde_mm512_set1_epi32((int32_t)word);
}

static inline vec vec_and(vec a, vec b) {
    return simde_mm512_and_si512(a, b);
}

static inline vec vec_or(vec a, vec b) {
    return simde_mm512_or_si512(a, b);
}

static inline vec vec_xor(vec a, vec b) {
    return simde_mm512_xor_si512(a, b);
}

static inline vec vec_and_not(vec a, vec b) {
    return simde_mm512_andnot_si512(b, a);
}

static inline vec vec_min(vec a, vec b) {
    return simde_mm512_min_epu8(a, b);
}

static inline vec vec_add_words(vec a, vec b) {
    return simde_mm512_add_epi32(a, b);
}

static inline vec vec_add(vec a, vec b) {
    return simde_mm512_add_epi8(a, b);
}

static inline vec vec_subtract_words(vec a, vec b) {
    return simde_mm512_sub_epi32(a, b);
}

static inline vec vec_lookup_words(const uint32_t *table, vec indexes) {
    return simde_mm512_permutexvar_epi32(indexes, vec_load(table));
}

static inline vec vec_move_words_up(vec v, vec below) {
#ifdef EMULATE_AVX512
    const vec both[] = {below, v};
    return vec_load((const uint32_t *)(both + 1) - 1);
#else
    return _mm512_alignr_epi32(v, below, 15);
#endif
}

static inline vec vec_spread_signs(vec v) {
#ifdef EMULATE_AVX512
    return vec_subtract_words(vec_splat(0), simde_mm512_srli_epi32(v, 31));
#else
    return _mm512_srai_epi32(v, 31);
#endif
}

static inline vec vec_multiply_words(vec a, vec b) {
    return simde_mm512_mullo_epi32(a, b);
}

static inline vec vec_shift_words_right(vec v, unsigned bits) {
    return simde_mm512_srl_epi32(v, simde_mm_cvtsi32_si128((int)bits));
}

static inline vec vec_shuffle(vec row, vec indexes) {
    return simde_mm512_shuffle_epi8(row, indexes);
}

/* row[index & 63] in each lane. */
static inline vec vec_permute(vec row, vec indexes) {
    return simde_mm512_permutexvar_epi8(indexes, row);
}

static inline uint32_t vec_first_word(vec v) {
    return (uint32_t)simde_mm_cvtsi128_si32(simde_mm512_castsi512_si128(v));
}

static inline vec_mask vec_nonzero_lanes(vec v) {
    return (vec_mask){simde_mm512_test_epi8_mask(v, v)};
}

#ifdef EMULATE_AVX512
static inline vec vec_load_clamped(const uint8_t *text, size_t length, size_t at) {
    uint8_t bytes[VEC_BYTES] = {0};
    for (size_t i = 0; i < VEC_BYTES && at + i < length; i++) {
        bytes[i] = text[at + i];
    }
    return vec_load(bytes);
}

static inline vec_mask vec_zero_lanes(vec v) {
    return (vec_mask){~vec_nonzero_lanes(v).bits};
}

static inline word_mask vec_zero_words(vec v) {
    return simde_mm512_cmpeq_epi32_mask(v, vec_splat(0));
}
#else
static inline vec vec_load_clamped(const uint8_t *text, size_t length, size_t at) {
    size_t start = min_size(at, length);
    uint64_t lanes = _bzhi_u64(UINT64_MAX, (unsigned)min_size(length - start, VEC_BYTES));
    return _mm512_maskz_loadu_epi8(lanes, text + start);
}

static inline vec_mask vec_zero_lanes(vec v) {
    return (vec_mask){_mm512_testn_epi8_mask(v, v)};
}

static inline word_mask vec_zero_words(vec v) {
    return _mm512_testn_epi32_mask(v, v);
}
#endif

static inline vec_map vec_load_map(const struct byte_map *map) {
    return (vec_map){vec_load(map->low_seven), vec_load(map->low_seven + VEC_BYTES)};
}

static inline vec vec_lookup(vec_map map, vec bytes) {
    return simde_mm512_permutex2var_epi8(map.low, bytes, map.high);
}

/* Compressing straight to memory is microcoded on some CPUs, so this goes through a register. */
static inline void vec_compress_words(uint32_t *out, vec v, word_mask keep) {
    vec_store(out, simde_mm512_maskz_compress_epi32((simde__mmask16)keep, v));
}

#endif
