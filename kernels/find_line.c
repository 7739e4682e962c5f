/* Finds the line around a match. Two calls of memchr would do, but each mispredicts where its
 * newline lies. A round here is longer than most lines, and takes no branch. */
#include "kernels/vector/members.h"

#define ROUND_BYTES ((size_t)128)

/* In bounds: the caller has 64 bytes there. */
static ALWAYS_INLINE uint64_t newlines_in(const uint8_t *text) {
    uint64_t bits = 0;
    UNROLLED
    for (size_t i = 0; i < 64; i += VEC_BYTES) {
        bits |= lane_bits(vec_equal_lanes(vec_load(text + i), vec_splat('\n'))) << i;
    }
    return bits;
}

static const struct byte_set newline = {.rows['\n'] = 1};

static ALWAYS_INLINE size_t start_of_line(const uint8_t *text, size_t at) {
    for (; at >= ROUND_BYTES; at -= ROUND_BYTES) {
        const uint64_t near = newlines_in(text + at - 64);
        const uint64_t far = newlines_in(text + at - ROUND_BYTES);
        if ((near | far) != 0) {
            return at - choose(near, 63, 127) + highest_bit(choose(near, near, far));
        }
    }
    return KERNEL(find_last_member)(&newline, text, 0, at);
}

static ALWAYS_INLINE size_t end_of_line(const uint8_t *text, size_t length, size_t at) {
    for (; at + ROUND_BYTES <= length; at += ROUND_BYTES) {
        const uint64_t near = newlines_in(text + at);
        const uint64_t far = newlines_in(text + at + 64);
        if ((near | far) != 0) {
            return at + choose(near, 0, 64) + lowest_bit(choose(near, near, far));
        }
    }
    return KERNEL(find_member)(&newline, text, at, length);
}

struct extent KERNEL(find_line)(const uint8_t *text, size_t length, struct extent part) {
    const size_t end = end_of_line(text, length, part.end);
    return (struct extent){start_of_line(text, part.start), end};
}
