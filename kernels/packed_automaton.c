/* A KMP or Aho-Corasick automaton whose transitions on one byte fill one vector.
 *
 * Every lane holds the current state, so shuffling a byte's row by it is a step. The row's address
 * depends on the text alone, which keeps loads off the chain of dependent steps. */
#include "kernels/segments.h"
#include "kernels/vector/vector.h"

static ALWAYS_INLINE vec step(const uint8_t *rows, size_t row_length, vec state, uint8_t byte) {
#ifdef VEC_HAS_PERMUTE
    if (row_length == WIDE_STATES) {
        return vec_permute(vec_load(rows + byte * row_length), state);
    }
#endif
    return vec_shuffle(vec_load_row(rows + byte * row_length), state);
}

static ALWAYS_INLINE void run_with(const struct transitions *transitions, size_t row_length,
                                   const uint8_t *text, size_t length, bool backward,
                                   uint32_t *states) {
    const uint8_t *rows = transitions->rows;
    const struct segments segments = cut_segments(length, transitions->memory, backward);
    const ptrdiff_t direction = backward ? -1 : 1;
    vec current[SEGMENT_COUNT];
    UNROLLED
    for (int k = 0; k < SEGMENT_COUNT; k++) {
        current[k] = vec_splat(0);
    }
    ptrdiff_t at = segments.first;
    for (size_t i = 0; i < segments.steps; i++, at += direction) {
        UNROLLED
        for (int k = 0; k < SEGMENT_COUNT; k++) {
            current[k] = step(rows, row_length, current[k], text[at + k * segments.spacing]);
            states[at + k * segments.spacing] = vec_first_word(current[k]);
        }
    }
    vec last = current[SEGMENT_COUNT - 1];
    at += (SEGMENT_COUNT - 1) * segments.spacing;
    for (size_t i = 0; i < segments.remainder; i++, at += direction) {
        last = step(rows, row_length, last, text[at]);
        states[at] = vec_first_word(last);
    }
}

void KERNEL(run_packed)(const struct transitions *transitions, const uint8_t *text, size_t length,
                        bool backward, uint32_t *states) {
#ifdef VEC_HAS_PERMUTE
    if (transitions->row_length == WIDE_STATES) {
        run_with(transitions, WIDE_STATES, text, length, backward, states);
        return;
    }
#endif
    run_with(transitions, NARROW_STATES, text, length, backward, states);
}

size_t KERNEL(select_states)(const uint32_t *states, size_t count, uint32_t flag,
                             uint32_t *indexes) {
    size_t selected = 0;
    vec next = vec_word_indexes();
    for (size_t i = 0; i < count; i += VEC_WORDS) {
        word_mask keep = vec_zero_words(vec_and_not(vec_splat_word(flag), vec_load(states + i)));
        if (keep != 0) {
            keep &= first_words(count - i);
            vec_compress_words(indexes + selected, next, keep);
            selected += word_count(keep);
        }
        next = vec_add_words(next, vec_splat_word(VEC_WORDS));
    }
    return selected;
}
