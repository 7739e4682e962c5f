/* Shift-or turned fully on its side: a bit for each text position, and a stream of such bits for
 * each class and each state. The word loops are left to the compiler to vectorize. */
#include "kernels/stream_steps.h"
#include "kernels/vector/members.h"

enum set_shape { ANY_SET, ASCII_SET, HIGH_SET };

static ALWAYS_INLINE uint64_t member_bits(struct vec_set set, enum set_shape shape, vec bytes) {
    if (shape == HIGH_SET) {
        return lane_bits(vec_nonzero_lanes(vec_and(bytes, vec_splat(0x80))));
    }
    return lane_bits(
        vec_nonzero_lanes(vec_members(set, bytes, vec_row_bits(bytes), shape == ASCII_SET)));
}

static ALWAYS_INLINE uint64_t mark_with(struct vec_set set, enum set_shape shape,
                                        const uint8_t *text, size_t length,
                                        uint64_t *restrict out) {
    uint64_t any = 0;
    for (size_t word = 0; word < length / 64; word++) {
        uint64_t bits = 0;
        UNROLLED
        for (size_t i = 0; i < 64; i += VEC_BYTES) {
            bits |= member_bits(set, shape, vec_load(text + 64 * word + i)) << i;
        }
        any |= out[word] = bits;
    }
    return any;
}

static bool mark_class(const struct byte_set *members, const uint8_t *text, size_t length,
                       uint64_t *out) {
    const struct vec_set set = vec_load_set(members);
    uint64_t any =
        !byte_sets_meet(*members, HIGH_BYTES)   ? mark_with(set, ASCII_SET, text, length, out)
        : byte_sets_equal(members, &HIGH_BYTES) ? mark_with(set, HIGH_SET, text, length, out)
                                                : mark_with(set, ANY_SET, text, length, out);
    if (length % 64 != 0) {
        KERNEL(mask_members)(members, 1, text, length, length / 64 * 64, &out[length / 64]);
        any |= out[length / 64];
    }
    return any != 0;
}

void KERNEL(run_streams)(const struct stream_program *program, const uint8_t *text, size_t length,
                         struct streams *streams) {
    take_stream_steps(program, mark_class, text, length, streams);
}
