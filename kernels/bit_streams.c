/* Shift-or turned fully on its side: a bit for each text position, and a stream of such bits for
 * each class and each state. The word loops are left to the compiler to vectorize. */
#include "kernels/stream_steps.h"
#include "kernels/vector/members.h"

/* The cheapest test that a set allows. A sparse one is of ASCII, with no two members that share a
 * low nibble, as the digits are: a shuffle then gives the only byte that could be a member. */
enum set_shape { ANY_SET, ASCII_SET, HIGH_SET, SPARSE_SET };

static ALWAYS_INLINE uint64_t member_bits(struct vec_set set, enum set_shape shape, vec bytes) {
    if (shape == SPARSE_SET) {
        return lane_bits(vec_equal_lanes(vec_shuffle(set.ascii_rows, bytes), bytes));
    }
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

static inline bool is_sparse(vec rows) {
    return !vec_any(vec_and(rows, vec_add(rows, vec_splat(UINT8_MAX))));
}

/* The member with each low nibble, or a byte above 127. A row has at most one bit, whose number is
 * that member's high nibble. */
static inline struct vec_set as_sparse(vec rows) {
    static const uint8_t by_low[16] = {0x80, 0x00, 0x10, 0, 0x20, 0, 0, 0, 0x30};
    static const uint8_t by_high[16] = {0x80, 0x40, 0x50, 0, 0x60, 0, 0, 0, 0x70};
    static const uint8_t nibbles[16] = {0, 1, 2, 3, 4, 5, 6, 7, 8, 9, 10, 11, 12, 13, 14, 15};
    const vec low = vec_shuffle(vec_load_row(by_low), vec_and(rows, vec_splat(15)));
    const vec high = vec_shuffle(vec_load_row(by_high), vec_high_nibbles(rows));
    return (struct vec_set){.ascii_rows = vec_or(vec_min(low, high), vec_load_row(nibbles))};
}

static bool mark_class(const struct byte_set *members, const uint8_t *text, size_t length,
                       uint64_t *out) {
    const struct vec_set set = vec_load_set(members);
    uint64_t any = 0;
    if (byte_sets_meet(*members, HIGH_BYTES)) {
        any = byte_sets_equal(members, &HIGH_BYTES) ? mark_with(set, HIGH_SET, text, length, out)
                                                    : mark_with(set, ANY_SET, text, length, out);
    } else {
        any = is_sparse(set.ascii_rows)
                  ? mark_with(as_sparse(set.ascii_rows), SPARSE_SET, text, length, out)
                  : mark_with(set, ASCII_SET, text, length, out);
    }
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
