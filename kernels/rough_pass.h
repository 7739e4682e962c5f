/* A first pass for the filters that look up both nibbles of a byte.
 *
 * The low nibble alone takes one shuffle, where both take six operations, and tells most of what
 * they do: `e` passes for `u`, `E` and `5` too, but for no other letter. Six offsets at that price
 * let far less through than two at the full one. */
#ifndef TRAWL_KERNELS_ROUGH_PASS_H
#define TRAWL_KERNELS_ROUGH_PASS_H

#include "kernels/vector/vector.h"

enum { MOST_ROUGH_OFFSETS = 6 };

/* All but the rows and the offsets are to be constants. */
struct rough_pass {
    vec rows[MAX_BUCKET_BANKS][MOST_ROUGH_OFFSETS]; /* the buckets that allow each low nibble */
    size_t offsets[MOST_ROUGH_OFFSETS];
    size_t bank_count, count;
    bool is_ascii; /* a shuffle gives zero for a byte above 127, which then needs no mask */
};

/* In bounds: a vector lies at each offset. */
static ALWAYS_INLINE vec roughly_surviving(const struct rough_pass *pass, const uint8_t *text) {
    vec buckets[MAX_BUCKET_BANKS] = {vec_splat(UINT8_MAX), vec_splat(UINT8_MAX)};
    UNROLLED
    for (size_t i = 0; i < pass->count; i++) {
        const vec loaded = vec_load(text + pass->offsets[i]);
        const vec bytes = pass->bank_count > 1 ? vec_held(loaded) : loaded;
        const vec nibbles = pass->is_ascii ? bytes : vec_and(bytes, vec_splat(15));
        UNROLLED
        for (size_t bank = 0; bank < pass->bank_count; bank++) {
            buckets[bank] = vec_and(buckets[bank], vec_shuffle(pass->rows[bank][i], nibbles));
            buckets[bank] = vec_held(buckets[bank]);
        }
    }
    return pass->bank_count > 1 ? vec_or(buckets[0], buckets[1]) : buckets[0];
}

static inline size_t rough_words(size_t span) {
    return (span + 64 * VEC_BYTES - 1) / (64 * VEC_BYTES);
}

/* Sets a bit in `filled` for each vector of the span in which some position survives. The span is
 * at least a vector, and a last part is pulled back to overlap. */
static ALWAYS_INLINE void take_rough_pass(const struct rough_pass *pass, const uint8_t *text,
                                          size_t span, uint64_t *filled) {
    const uint8_t *const last = text + span - VEC_BYTES;
    for (size_t word = 0; word < rough_words(span); word++) {
        const size_t left = span - 64 * VEC_BYTES * word;
        const size_t count = min_size(64, (left + VEC_BYTES - 1) / VEC_BYTES);
        const uint8_t *bytes = text + 64 * VEC_BYTES * word;
        uint64_t bits = 0;
        const uint8_t *const end = bytes + (count - 1) * VEC_BYTES;
        for (; pass->bank_count == 1 && bytes + VEC_BYTES < end; bytes += 2 * VEC_BYTES) {
            prefetch_ahead(bytes);
            bits = 2 * bits + vec_any(roughly_surviving(pass, bytes));
            bits = 2 * bits + vec_any(roughly_surviving(pass, bytes + VEC_BYTES));
        }
        for (; bytes < end; bytes += VEC_BYTES) {
            prefetch_ahead(bytes);
            bits = 2 * bits + vec_any(roughly_surviving(pass, bytes));
        }
        bits = 2 * bits + vec_any(roughly_surviving(pass, bytes < last ? bytes : last));
        filled[word] = bits == 0 ? 0 : reversed_bits(bits) >> (64 - count);
    }
}

#endif
