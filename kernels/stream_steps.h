/* The steps of a stream program, which every tier compiles with its own vectors. */
#ifndef TRAWL_KERNELS_STREAM_STEPS_H
#define TRAWL_KERNELS_STREAM_STEPS_H

#include "kernels/bytes.h"
#include "kernels/kernels.h"

static inline void advance_stream(uint64_t *restrict out, const uint64_t *restrict a,
                                  const uint64_t *restrict b, size_t words) {
    for (size_t i = 0; i < words; i++) {
        out[i] = (a[i] & b[i]) << 1 | ((a - 1)[i] & (b - 1)[i]) >> 63;
    }
}

/* Adding the class to a marker inside one of its runs carries through to the run's end. */
static inline void spread_stream(uint64_t *restrict out, const uint64_t *restrict markers,
                                 const uint64_t *restrict members, size_t words) {
    uint64_t carry = 0;
    for (size_t i = 0; i < words; i++) {
        uint64_t partial = (markers[i] & members[i]) + members[i];
        uint64_t sum = partial + carry;
        carry = (partial < members[i]) | (sum < partial);
        out[i] = (sum ^ members[i]) | markers[i];
    }
}

static inline void combine_streams(uint64_t *restrict out, const uint64_t *restrict a,
                                   const uint64_t *restrict b, size_t words, enum stream_op op) {
    for (size_t i = 0; i < words; i++) {
        out[i] = op == STREAM_OR    ? a[i] | b[i]
                 : op == STREAM_AND ? a[i] & b[i]
                 : op == STREAM_XOR ? a[i] ^ b[i]
                                    : a[i] & ~b[i];
    }
}

static inline void take_stream_steps(const struct stream_program *program, size_t length,
                                     struct streams *streams) {
    const size_t words = (length / 64 / 8 + 1) * 8; /* whole vectors; bits past the text are junk */
    memset(stream_at(streams, FULL_STREAM), 0xFF, words * sizeof(uint64_t));
    for (size_t i = 0; i < program->step_count; i++) {
        const struct stream_step step = program->steps[i];
        uint64_t *out = stream_at(streams, step.out);
        const uint64_t *a = stream_at(streams, step.a);
        const uint64_t *b = stream_at(streams, step.b);
        switch (step.op) {
        case STREAM_ADVANCE:
            advance_stream(out, a, b, words);
            break;
        case STREAM_SPREAD:
            spread_stream(out, a, b, words);
            break;
        case STREAM_OR:
            combine_streams(out, a, b, words, STREAM_OR);
            break;
        case STREAM_AND:
            combine_streams(out, a, b, words, STREAM_AND);
            break;
        case STREAM_XOR:
            combine_streams(out, a, b, words, STREAM_XOR);
            break;
        default:
            combine_streams(out, a, b, words, STREAM_AND_NOT);
        }
    }
}

#endif
