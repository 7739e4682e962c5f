/* Myers' bit-vector algorithm, with a segment of the text in each 32-bit lane.
 *
 * A lane starts cold, and so may count too many errors until it has read as much as a match can
 * hold. The lane before it runs on over those ends. See myers_block.h for the step. */
#include "kernels/near_rows.h"
#include "kernels/vector/vector.h"

/* A step is a long chain of dependent operations, so several vectors take turns. */
enum {
    MOST_VECTORS = 3,
    MOST_LANES = MOST_VECTORS * VEC_WORDS,
    GROUPS_AT_ONCE = 4,
    QUADS = NEAR_GROUP / 4
};

struct column {
    vec rises[MAX_NEAR_WORDS], falls[MAX_NEAR_WORDS];
    vec surplus; /* the errors, less one more than are allowed */
};

static ALWAYS_INLINE void step(struct column *column, const struct near_word *words,
                               size_t word_count, vec bytes) {
    const vec ones = vec_splat(0xFF);
    const vec high_nibbles = vec_shift_words_right(bytes, 4);
    vec rose_above = vec_splat(0);
    vec fell_above = vec_splat(0);
    UNROLLED
    for (size_t i = 0; i < word_count; i++) {
        const vec rises = column->rises[i];
        vec matches = vec_and(vec_lookup_words(words[i].low, bytes),
                              vec_lookup_words(words[i].high, high_nibbles));
        const vec level_down = vec_or(matches, column->falls[i]);
        matches = vec_or(matches, fell_above);
        const vec level_across =
            vec_or(vec_xor(vec_add_words(vec_and(matches, rises), rises), rises), matches);
        const vec rose = vec_or(column->falls[i], vec_xor(vec_or(level_across, rises), ones));
        const vec fell = vec_and(rises, level_across);
        const vec rose_before = vec_or(vec_add_words(rose, rose), rose_above);
        column->rises[i] = vec_or(vec_or(vec_add_words(fell, fell), fell_above),
                                  vec_xor(vec_or(level_down, rose_before), ones));
        column->falls[i] = vec_and(rose_before, level_down);
        rose_above = vec_shift_words_right(rose, NEAR_WORD_ROWS - 1);
        fell_above = vec_shift_words_right(fell, NEAR_WORD_ROWS - 1);
    }
    column->surplus = vec_add_words(column->surplus, vec_subtract_words(rose_above, fell_above));
}

/* Lays the next bytes of each lane side by side, four at a time. */
static ALWAYS_INLINE void transpose(uint32_t (*quads)[MOST_LANES], size_t lanes,
                                    const uint8_t *text, size_t length, size_t at, size_t spacing) {
    for (size_t lane = 0; lane < lanes; lane++, at += spacing) {
        if (at + GROUPS_AT_ONCE * NEAR_GROUP <= length) {
            UNROLLED
            for (size_t i = 0; i < GROUPS_AT_ONCE * QUADS; i++) {
                quads[i][lane] = load32(text + at + 4 * i);
            }
        } else {
            for (size_t i = 0; i < GROUPS_AT_ONCE * QUADS; i++) {
                quads[i][lane] = (uint32_t)load64_clamped(text, length, at + 4 * i);
            }
        }
    }
}

/* Returns the lanes whose errors were few enough after some byte of the group. */
static ALWAYS_INLINE uint64_t run_group(struct column *columns, size_t vectors,
                                        const struct near_word *words, size_t word_count,
                                        uint32_t (*quads)[MOST_LANES]) {
    vec signs[MOST_VECTORS] = {vec_splat(0), vec_splat(0), vec_splat(0)};
    for (unsigned i = 0; i < NEAR_GROUP; i++) {
        UNROLLED
        for (size_t v = 0; v < vectors; v++) {
            step(&columns[v], words, word_count,
                 vec_shift_words_right(vec_load(quads[i / 4] + v * VEC_WORDS), i % 4 * 8));
            signs[v] = vec_or(signs[v], columns[v].surplus);
        }
    }
    uint64_t lanes = 0;
    UNROLLED
    for (size_t v = 0; v < vectors; v++) {
        lanes |=
            (uint64_t)(vec_zero_words(vec_shift_words_right(signs[v], 31)) ^ first_words(VEC_WORDS))
            << v * VEC_WORDS;
    }
    return lanes;
}

static ALWAYS_INLINE void run(const struct near_tables *tables, const uint8_t *text, size_t length,
                              uint8_t *marks, size_t word_count, size_t vectors) {
    const size_t groups = near_groups(length);
    const size_t overlap = near_groups(tables->rows + tables->most_errors);
    /* An odd spacing keeps the lanes from sharing cache sets. */
    const size_t spacing =
        (excess(groups, overlap) + vectors * VEC_WORDS - 1) / (vectors * VEC_WORDS) | 1;
    struct column columns[MOST_VECTORS] = {0};
    UNROLLED
    for (size_t v = 0; v < vectors; v++) {
        UNROLLED
        for (size_t i = 0; i < word_count; i++) {
            columns[v].rises[i] = vec_splat_word(near_rows_in(tables, i));
            columns[v].falls[i] = vec_splat(0);
        }
        columns[v].surplus = vec_splat_word((uint32_t)(tables->rows - tables->most_errors - 1));
    }
    _Alignas(WIDEST_VECTOR) uint32_t quads[GROUPS_AT_ONCE * QUADS][MOST_LANES];
    for (size_t group = 0; group < spacing + overlap; group++) {
        if (group % GROUPS_AT_ONCE == 0) {
            transpose(quads, vectors * VEC_WORDS, text, length, group * NEAR_GROUP,
                      spacing * NEAR_GROUP);
        }
        uint64_t lanes = run_group(columns, vectors, tables->words, word_count,
                                   quads + group % GROUPS_AT_ONCE * QUADS);
        for (; lanes != 0 && group + lowest_bit(lanes) * spacing < groups; lanes &= lanes - 1) {
            marks[group + lowest_bit(lanes) * spacing] = 1;
        }
    }
}

void KERNEL(mark_edits)(const struct near_tables *tables, const uint8_t *text, size_t length,
                        uint8_t *marks) {
    switch (tables->word_count) {
    case 1:
        run(tables, text, length, marks, 1, MOST_VECTORS);
        break;
    case 2:
        run(tables, text, length, marks, 2, 2);
        break;
    case 3:
        run(tables, text, length, marks, 3, 2);
        break;
    default:
        run(tables, text, length, marks, min_size(tables->word_count, MAX_NEAR_WORDS), 1);
    }
}
