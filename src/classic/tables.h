/* Tables that several algorithms share. Those that allocate return NULL when out of memory. */
#ifndef TRAWL_CLASSIC_TABLES_H
#define TRAWL_CLASSIC_TABLES_H

#include "classic/classic.h"

/* Knuth's failure function. After i letters have matched and the next has not, entry i is how many
 * may still count as matched, or -1 if that text letter can start nothing. */
int32_t *kmp_failures(const struct words *word, struct arena *arena);

/* For each letter, the distance from its last place among the first `count` to index `count`. */
void fill_letter_shifts(const struct words *word, size_t count, uint32_t shifts[256]);

struct boyer_moore {
    uint32_t bad_letter[256]; /* from its last place before the word's end, to that end */
    /* By how many letters were left to compare. So the first, after a match, is the period. */
    uint32_t good_suffix[];
};

const void *boyer_moore_prepare(const struct words *word, struct arena *arena);

/* What the bad letter allows, when `left` letters were left and the last of them differed. */
static inline size_t bad_letter_shift(const struct words *word, const uint8_t *window,
                                      size_t left) {
    const struct boyer_moore *tables = word->tables;
    return excess(tables->bad_letter[window[left - 1]], word->length - left);
}

/* The greater of the two rules' shifts. `left` is 0 after a match. */
static inline size_t boyer_moore_shift(const struct words *word, const uint8_t *window,
                                       size_t left) {
    const struct boyer_moore *tables = word->tables;
    return max_size(tables->good_suffix[left], left > 0 ? bad_letter_shift(word, window, left) : 0);
}

#endif
