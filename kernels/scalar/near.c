#include "kernels/myers_block.h"
#include "kernels/near_rows.h"

static uint32_t rows_taking(const struct near_word *word, const uint8_t *text, size_t length,
                            size_t at) {
    const uint8_t byte = at < length ? text[at] : 0;
    return word->low[byte & 15] & word->high[byte >> 4];
}

void mark_edits_scalar(const struct near_tables *tables, const uint8_t *text, size_t length,
                       uint8_t *marks) {
    struct myers_block blocks[MAX_NEAR_WORDS];
    for (size_t word = 0; word < tables->word_count; word++) {
        blocks[word] = (struct myers_block){near_rows_in(tables, word), 0};
    }
    ptrdiff_t errors = (ptrdiff_t)tables->rows;
    for (size_t at = 0; at < near_groups(length) * NEAR_GROUP; at++) {
        int change = 0;
        for (size_t word = 0; word < tables->word_count; word++) {
            change = myers_step(&blocks[word], rows_taking(&tables->words[word], text, length, at),
                                change, NEAR_WORD_ROWS - 1);
        }
        errors += change;
        marks[at / NEAR_GROUP] |= errors <= (ptrdiff_t)tables->most_errors;
    }
}

void mark_mismatches_scalar(const struct near_tables *tables, const uint8_t *text, size_t length,
                            uint8_t *marks) {
    for (size_t start = 0; start + tables->rows <= near_groups(length) * NEAR_GROUP; start++) {
        size_t errors = 0;
        for (size_t row = 0; row < tables->rows && errors <= tables->most_errors; row++) {
            const size_t bit = near_bit(tables, row);
            errors +=
                ~rows_taking(&tables->words[bit / NEAR_WORD_ROWS], text, length, start + row) >>
                    bit % NEAR_WORD_ROWS &
                1;
        }
        marks[(start + tables->rows - 1) / NEAR_GROUP] |= errors <= tables->most_errors;
    }
}
