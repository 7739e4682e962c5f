/* Shift-or turned fully on its side: a bit for each text position, and a stream of such bits for
 * each class and each state. The word loops are left to the compiler to vectorize. */
#include "kernels/stream_steps.h"
#include "kernels/vector/vector.h"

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

/* The vector tiers are little-endian, so a vector's bits are a part of a word. */
static inline void store_bits(struct streams *streams, size_t stream, size_t at, vec_mask mask) {
    const uint64_t bits = lane_bits(mask);
    memcpy((uint8_t *)stream_at(streams, stream) + at / 8, &bits, VEC_BYTES / 8);
}

/* Flagged maps all treat the high nibble alike, so the classes share that half of the lookup. */
static ALWAYS_INLINE void classify(const struct byte_map *outsiders, size_t count, vec bytes,
                                   size_t at, struct streams *streams) {
    static const uint8_t single_bits[16] = {1, 2, 4, 8, 16, 32, 64, 128,
                                            1, 2, 4, 8, 16, 32, 64, 128};
    const vec low = vec_and(bytes, vec_splat(15));
    const vec high = vec_shuffle(vec_load_row(single_bits),
                                 vec_and(vec_shift_words_right(bytes, 4), vec_splat(15)));
    store_bits(streams, HIGH_STREAM, at, vec_zero_lanes(vec_and_not(vec_splat(0x80), bytes)));
    for (size_t i = 0; i < count; i++) {
        const vec outside = vec_and(vec_shuffle(vec_load_row(outsiders[i].low_nibble), low), high);
        store_bits(streams, FIRST_CLASS_STREAM + i, at, vec_zero_lanes(outside));
    }
}

static ALWAYS_INLINE void classify_all(const struct byte_map *restrict outsiders, size_t count,
                                       const uint8_t *text, size_t length,
                                       struct streams *restrict streams) {
    size_t at = 0;
    for (; at + VEC_BYTES <= length; at += VEC_BYTES) {
        classify(outsiders, count, vec_load(text + at), at, streams);
    }
    classify(outsiders, count, vec_load_clamped(text, length, at), at, streams);
}

void KERNEL(run_streams)(const struct stream_program *program, const uint8_t *text, size_t length,
                         struct streams *streams) {
    if (program->class_count <= 4) {
        classify_all(program->outsiders, 4, text, length, streams);
    } else if (program->class_count <= 6) {
        classify_all(program->outsiders, 6, text, length, streams);
    } else {
        classify_all(program->outsiders, program->class_count, text, length, streams);
    }
    take_stream_steps(program, length, streams);
}
