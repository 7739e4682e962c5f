/* Shift-add, turned so that lanes are text positions: each counts the rows that take their byte. */
#include "kernels/near_rows.h"
#include "kernels/vector/vector.h"

struct row {
    uint8_t low[16], high[16]; /* 1 for the nibbles that it takes */
};

static ALWAYS_INLINE vec count_matches(const struct row *rows, size_t row_count,
                                       const uint8_t *text, size_t length, size_t at,
                                       bool near_end) {
    const vec nibble = vec_splat(15);
    vec count = vec_splat(0);
    for (size_t i = 0; i < row_count; i++) {
        const vec bytes = vec_load_text(text, length, at + i, near_end);
        const vec low = vec_shuffle(vec_load_row(rows[i].low), vec_and(bytes, nibble));
        const vec high = vec_shuffle(vec_load_row(rows[i].high),
                                     vec_and(vec_shift_words_right(bytes, 4), nibble));
        count = vec_add(count, vec_and(low, high));
    }
    return count;
}

void KERNEL(mark_mismatches)(const struct near_tables *tables, const uint8_t *text, size_t length,
                             uint8_t *marks) {
    struct row rows[MAX_NEAR_WORDS * NEAR_WORD_ROWS]; /* few enough to count in a byte */
    const size_t row_count = tables->rows;
    for (size_t i = 0; i < row_count; i++) {
        const size_t bit = near_bit(tables, i);
        const struct near_word *word = &tables->words[bit / NEAR_WORD_ROWS];
        for (size_t nibble = 0; nibble < 16; nibble++) {
            rows[i].low[nibble] = word->low[nibble] >> bit % NEAR_WORD_ROWS & 1;
            rows[i].high[nibble] = word->high[nibble] >> bit % NEAR_WORD_ROWS & 1;
        }
    }
    const vec enough = vec_splat((uint8_t)(row_count - tables->most_errors));
    const size_t starts = excess(near_groups(length) * NEAR_GROUP + 1, row_count);
    for (size_t at = 0; at < starts; at += VEC_BYTES) {
        const vec count = at + row_count + VEC_BYTES <= length
                              ? count_matches(rows, row_count, text, length, at, false)
                              : count_matches(rows, row_count, text, length, at, true);
        for (vec_mask hits = vec_zero_lanes(vec_xor(vec_min(count, enough), enough));
             mask_any(hits) && at + mask_first(hits) < starts; hits = mask_without_first(hits)) {
            marks[(at + mask_first(hits) + row_count - 1) / NEAR_GROUP] = 1;
        }
    }
}
