/* Automata whose step is a load: the scalar form of the packed one, and the table for all tiers. */
#include "kernels/kernels.h"
#include "kernels/segments.h"

static ALWAYS_INLINE uint32_t step(const struct transitions *restrict transitions, bool packed,
                                   uint32_t state, uint8_t byte) {
    if (packed) {
        const uint8_t *row = transitions->rows + byte * transitions->row_length;
        return row[state % WIDE_STATES] * (uint32_t)EVERY_BYTE;
    }
    return transitions->table[state + transitions->classes[byte]];
}

static ALWAYS_INLINE void run_with(const struct transitions *restrict transitions, bool packed,
                                   const uint8_t *text, size_t length, bool backward,
                                   uint32_t *restrict states) {
    const struct segments segments = cut_segments(length, transitions->memory, backward);
    const ptrdiff_t direction = backward ? -1 : 1;
    uint32_t current[SEGMENT_COUNT] = {0};
    ptrdiff_t at = segments.first;
    for (size_t i = 0; i < segments.steps; i++, at += direction) {
        UNROLLED
        for (int k = 0; k < SEGMENT_COUNT; k++) {
            current[k] = step(transitions, packed, current[k], text[at + k * segments.spacing]);
            states[at + k * segments.spacing] = current[k];
        }
    }
    uint32_t last = current[SEGMENT_COUNT - 1];
    at += (SEGMENT_COUNT - 1) * segments.spacing;
    for (size_t i = 0; i < segments.remainder; i++, at += direction) {
        last = step(transitions, packed, last, text[at]);
        states[at] = last;
    }
}

void run_packed_scalar(const struct transitions *transitions, const uint8_t *text, size_t length,
                       bool backward, uint32_t *states) {
    run_with(transitions, true, text, length, backward, states);
}

void run_table(const struct transitions *transitions, const uint8_t *text, size_t length,
               bool backward, uint32_t *states) {
    run_with(transitions, false, text, length, backward, states);
}

size_t select_states_scalar(const uint32_t *states, size_t count, uint32_t flag,
                            uint32_t *indexes) {
    size_t selected = 0;
    for (size_t i = 0; i < count; i++) {
        indexes[selected] = (uint32_t)i;
        selected += (states[i] & flag) != 0;
    }
    return selected;
}
