/* The steps of a stream program, which every tier compiles with its own vectors.
 *
 * Most states of a regex are reached nowhere in most spans. A step whose first stream is empty is
 * passed over, and a class is marked only once a step needs it. */
#ifndef TRAWL_KERNELS_STREAM_STEPS_H
#define TRAWL_KERNELS_STREAM_STEPS_H

#include "kernels/bytes.h"
#include "kernels/kernels.h"

/* Sets the words that the text reaches into. Returns whether it has a member. */
typedef bool class_marker(const struct byte_set *members, const uint8_t *text, size_t length,
                          uint64_t *out);

/* Each of these returns the OR of what it wrote. */

static inline uint64_t advance_stream(uint64_t *restrict out, const uint64_t *restrict a,
                                      const uint64_t *restrict b, size_t words, uint64_t *carry) {
    uint64_t any = *carry;
    for (size_t i = 0; i < words; i++) {
        any |= out[i] = (a[i] & b[i]) << 1 | ((a - 1)[i] & (b - 1)[i]) >> 63;
    }
    out[0] |= *carry;
    *carry = (a[words - 1] & b[words - 1]) >> 63;
    return any;
}

static inline uint64_t leap_stream(uint64_t *restrict out, const uint64_t *restrict a,
                                   const uint64_t *restrict b, size_t words, unsigned distance,
                                   uint64_t *carry) {
    uint64_t any = *carry & b[0];
    for (size_t i = 0; i < words; i++) {
        any |= out[i] = (a[i] << distance | (a - 1)[i] >> (64 - distance)) & b[i];
    }
    out[0] |= *carry & b[0];
    *carry = a[words - 1] >> (64 - distance);
    return any;
}

/* Adding the class to a marker inside one of its runs carries through to the run's end. */
static inline uint64_t spread_in_order(uint64_t *restrict out, const uint64_t *restrict markers,
                                       const uint64_t *restrict members, size_t words,
                                       uint64_t *carry) {
    uint64_t any = 0;
    uint64_t carried = *carry;
    for (size_t i = 0; i < words; i++) {
        const uint64_t partial = (markers[i] & members[i]) + members[i];
        const uint64_t sum = partial + carried;
        carried = (partial < members[i]) | (sum < partial);
        any |= out[i] = (sum ^ members[i]) | markers[i];
    }
    *carry = carried;
    return any;
}

/* What a word carries out if none comes in. */
static inline uint64_t own_carry(uint64_t markers, uint64_t members) {
    return (members & (markers | ~((markers & members) + members))) >> 63;
}

/* The words are independent, and so go by vectors, unless a carry passes through a whole one. */
static inline uint64_t spread_stream(uint64_t *restrict out, const uint64_t *restrict markers,
                                     const uint64_t *restrict members, size_t words,
                                     uint64_t *carry) {
    uint64_t any = 0;
    uint64_t passes_through = 0;
    for (size_t i = 0; i < words; i++) {
        const uint64_t partial = (markers[i] & members[i]) + members[i];
        const uint64_t sum = partial + own_carry((markers - 1)[i], (members - 1)[i]);
        passes_through |= partial & ~sum;
        any |= out[i] = (sum ^ members[i]) | markers[i];
    }
    uint64_t first_carry = *carry;
    any |= spread_in_order(out, markers, members, 1, &first_carry);
    if (passes_through >> 63 || first_carry != own_carry(markers[0], members[0])) {
        return spread_in_order(out, markers, members, words, carry);
    }
    *carry = own_carry(markers[words - 1], members[words - 1]);
    return any;
}

static ALWAYS_INLINE uint64_t combine_streams(uint64_t *restrict out, const uint64_t *restrict a,
                                              const uint64_t *restrict b, size_t words,
                                              enum stream_op op) {
    uint64_t any = 0;
    for (size_t i = 0; i < words; i++) {
        any |= out[i] = op == STREAM_OR    ? a[i] | b[i]
                        : op == STREAM_AND ? a[i] & b[i]
                        : op == STREAM_XOR ? a[i] ^ b[i]
                                           : a[i] & ~b[i];
    }
    return any;
}

static ALWAYS_INLINE uint64_t take_stream_step(struct stream_step step, struct streams *streams,
                                               size_t words, uint64_t *carry) {
    uint64_t *out = streams->words[step.out] + STREAM_MARGIN;
    const uint64_t *a = stream_at(streams, step.a);
    const uint64_t *b = stream_at(streams, step.b);
    switch (step.op) {
    case STREAM_ADVANCE:
        return advance_stream(out, a, b, words, carry);
    case STREAM_LEAP:
        return leap_stream(out, a, b, words, step.distance, carry);
    case STREAM_SPREAD:
        return spread_stream(out, a, b, words, carry);
    case STREAM_OR:
        return combine_streams(out, a, b, words, STREAM_OR);
    case STREAM_AND:
        return combine_streams(out, a, b, words, STREAM_AND);
    case STREAM_XOR:
        return combine_streams(out, a, b, words, STREAM_XOR);
    default:
        return combine_streams(out, a, b, words, STREAM_AND_NOT);
    }
}

static ALWAYS_INLINE void take_stream_steps(const struct stream_program *program,
                                            class_marker *mark_class, const uint8_t *text,
                                            size_t length, struct streams *streams) {
    const size_t words =
        max_size((length + STREAM_GRAIN - 1) / STREAM_GRAIN, 1) * STREAM_GRAIN / 64;
    uint64_t unmarked = ((UINT64_C(1) << program->class_count) - 1) << FIRST_CLASS_STREAM;
    for (size_t i = 0; i < program->step_count; i++) {
        const struct stream_step step = program->steps[i];
        const bool needs_a = step.op != STREAM_OR && step.op != STREAM_XOR;
        if (needs_a && !(unmarked >> step.a & 1) && !streams->has_bits[step.a] &&
            streams->carries[i] == 0) {
            streams->has_bits[step.out] = false;
            continue;
        }
        for (uint64_t needed = unmarked & (UINT64_C(1) << step.a | UINT64_C(1) << step.b);
             needed != 0; needed &= needed - 1) {
            const size_t stream = lowest_bit(needed);
            uint64_t *out = streams->words[stream] + STREAM_MARGIN;
            memset(out + words - STREAM_GRAIN / 64, 0, STREAM_GRAIN / 8);
            streams->has_bits[stream] =
                mark_class(&program->classes[stream - FIRST_CLASS_STREAM], text, length, out);
            unmarked &= ~(UINT64_C(1) << stream);
        }
        streams->has_bits[step.out] =
            take_stream_step(step, streams, words, &streams->carries[i]) != 0;
    }
}

#endif
