/* The kernels that count edits. */
#include "dispatch/text/strips.h"
#include "kernels/near_rows.h"
#include "sample.h"

/* The fewest errors with which the rows end after each byte, by the plain dynamic program. */
static bool check_near(const struct sample *sample, mark_near_kernel *kernel, bool has_gaps) {
    enum { MOST_ROWS = MAX_NEAR_WORDS * NEAR_WORD_ROWS };
    const size_t rows =
        random_between(sample->random, 1, random_below(sample->random, 4) == 0 ? MOST_ROWS : 40);
    struct near_word words[MAX_NEAR_WORDS] = {0};
    const struct near_tables tables = {words, (rows + NEAR_WORD_ROWS - 1) / NEAR_WORD_ROWS, rows,
                                       random_below(sample->random, rows)};
    uint8_t letters[MOST_ROWS];
    size_t errors[MOST_ROWS + 1] = {0};
    for (size_t nibble = 0; nibble < 16; nibble++) {
        words[0].low[nibble] = words[0].high[nibble] = ~near_rows_in(&tables, 0);
    }
    for (size_t row = 0; row < rows; row++) {
        const size_t bit = near_bit(&tables, row);
        letters[row] = random_letter(sample);
        words[bit / NEAR_WORD_ROWS].low[letters[row] & 15] |= 1U << bit % NEAR_WORD_ROWS;
        words[bit / NEAR_WORD_ROWS].high[letters[row] >> 4] |= 1U << bit % NEAR_WORD_ROWS;
        errors[row + 1] = has_gaps ? row + 1 : rows;
    }
    uint8_t marks[LONGEST_TEXT / NEAR_GROUP + WIDEST_VECTOR] = {0};
    uint8_t expected[sizeof marks] = {0};
    for (size_t at = 0; at < near_groups(sample->length) * NEAR_GROUP; at++) {
        for (size_t row = 1, diagonal = 0; row <= rows; row++) {
            const size_t replaced = diagonal + (letters[row - 1] != byte_or_zero(sample, at));
            diagonal = errors[row];
            errors[row] = has_gaps ? min_size(replaced, min_size(errors[row], errors[row - 1]) + 1)
                                   : replaced;
        }
        expected[at / NEAR_GROUP] |= errors[rows] <= tables.most_errors;
    }
    kernel(&tables, sample->text, sample->length, marks);
    return memcmp(marks, expected, sizeof marks) == 0;
}

bool check_edits(const struct sample *sample) {
    return check_near(sample, sample->tier->mark_edits, true);
}

bool check_mismatches(const struct sample *sample) {
    return check_near(sample, sample->tier->mark_mismatches, false);
}

bool check_strip(const struct sample *sample) {
    enum { MOST_ROWS = 1200, MOST_COLUMNS = 150 };
    const size_t rows = min_size(sample->length, random_between(sample->random, 1, MOST_ROWS));
    const size_t count = min_size(sample->length, random_below(sample->random, MOST_COLUMNS));
    const uint8_t *columns = sample->text + sample->length - count;
    const bool substitutes = random_below(sample->random, 2) == 0;
    int8_t changes[MOST_COLUMNS];
    size_t cells[MOST_COLUMNS + 1] = {MOST_COLUMNS};
    for (size_t j = 0; j < count; j++) {
        const int change = (int)random_below(sample->random, 3) - 1;
        changes[j] = (int8_t)(change == 0 && !substitutes ? 1 : change);
        cells[j + 1] = cells[j] + (size_t)changes[j];
    }
    for (size_t i = 0; i < rows; i++) {
        for (size_t j = 0, diagonal = cells[0]++; j < count; j++) {
            const size_t kept = diagonal + (sample->text[i] == columns[j] ? 0
                                            : substitutes                 ? 1
                                                                          : 2);
            diagonal = cells[j + 1];
            cells[j + 1] = min_size(kept, min_size(cells[j], cells[j + 1]) + 1);
        }
    }
    strip_kernel_named(sample->tier->name)(sample->text, rows, columns, count, changes,
                                           substitutes);
    bool is_right = true;
    for (size_t j = 0; j < count; j++) {
        is_right &= cells[j + 1] == cells[j] + (size_t)changes[j];
    }
    return is_right;
}
