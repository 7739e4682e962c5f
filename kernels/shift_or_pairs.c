/* Shift-or over pairs of bytes, the idea of Hyperscan's FDR.
 *
 * A bucket of twenty patterns allows most bytes at each offset, but few pairs. No shuffle can look
 * up a pair, so each takes a load; that is affordable because the pairs do not overlap. */
#include "kernels/block_list.h"
#include "kernels/other_pairs.h"

#include <simde/x86/sse2.h>

/* The positions to take in before listing. */
#define PAIRS_SPAN ((size_t)4096)

static inline simde__m128i look_up(const struct pair_tables *tables, uint32_t index) {
    return simde_mm_loadl_epi64((const void *)&tables->ruled_out[index]);
}

/* Stores the verdicts that eight more bytes settle, and returns what they say of the next eight. */
static ALWAYS_INLINE simde__m128i take_word(const struct pair_tables *tables, uint64_t word,
                                            simde__m128i carry, uint8_t *verdicts) {
    const uint64_t indexes = word & (PAIR_COUNT - 1) * UINT64_C(0x0001000100010001);
    const uint32_t low = (uint32_t)indexes;
    const uint32_t high = (uint32_t)(indexes >> 32);
    const simde__m128i sum =
        simde_mm_or_si128(simde_mm_or_si128(look_up(tables, (uint16_t)low),
                                            simde_mm_slli_si128(look_up(tables, low >> 16), 2)),
                          simde_mm_or_si128(simde_mm_slli_si128(look_up(tables, (uint16_t)high), 4),
                                            simde_mm_slli_si128(look_up(tables, high >> 16), 6)));
    simde_mm_storel_epi64((void *)verdicts, simde_mm_or_si128(sum, carry));
    return simde_mm_srli_si128(sum, 8);
}

size_t KERNEL(find_pairs)(const struct pair_tables *tables, const uint8_t *text, size_t length,
                          size_t from, size_t to, struct candidates *out) {
    uint8_t verdicts[PAIRS_SPAN + LAST_PAIR_OFFSET + VEC_BYTES];
    const size_t span = min_size(to - from, PAIRS_SPAN);
    const size_t end = span + LAST_PAIR_OFFSET;
    const size_t inner = min_size(end, excess(length - from, 7));
    simde__m128i carry = simde_mm_setzero_si128();
    size_t at = 0;
    _Pragma("GCC unroll 2") for (; at < inner; at += 8) {
        carry = take_word(tables, load64(text + from + at), carry, verdicts + at);
    }
    for (; at < end; at += 8) {
        carry = take_word(tables, load64_clamped(text, length, from + at), carry, verdicts + at);
    }
    const vec none_left = vec_splat(UINT8_MAX);
    vec_store(verdicts + end, none_left);
    struct block_list blocks;
    struct block_cursor cursor = {0};
    for (at = LAST_PAIR_OFFSET; at < end; at += VEC_BYTES) {
        note_block(&blocks, &cursor,
                   vec_nonzero_lanes(vec_xor(vec_load(verdicts + at), none_left)));
    }
    const size_t decided = list_candidates(&blocks, close_blocks(&blocks, cursor), 0, span, out);
    size_t kept = 0;
    for (size_t i = 0; i < out->count; i++) {
        const uint32_t offset = out->offsets[kept] = out->offsets[i];
        kept += (verdicts[LAST_PAIR_OFFSET + offset] |
                 ruled_out_by_other_pairs(tables, text, length, from, from + offset)) != UINT8_MAX;
    }
    out->count = kept;
    return from + decided;
}
