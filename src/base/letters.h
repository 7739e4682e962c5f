/* Comparing letters, which a test build counts so as to check the known bounds. */
#ifndef TRAWL_BASE_LETTERS_H
#define TRAWL_BASE_LETTERS_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

#ifdef COUNT_COMPARISONS
extern size_t letter_comparisons;
#endif

static inline bool same_letter(uint8_t a, uint8_t b) {
#ifdef COUNT_COMPARISONS
    letter_comparisons++;
#endif
    return a == b;
}

/* The first index from `from` on where the two differ, or `to`. */
static inline size_t agree_forward(const uint8_t *a, const uint8_t *b, size_t from, size_t to) {
    while (from < to && same_letter(a[from], b[from])) {
        from++;
    }
    return from;
}

/* One past the last index before `to` where the two differ, or `from`. */
static inline size_t agree_backward(const uint8_t *a, const uint8_t *b, size_t from, size_t to) {
    while (to > from && same_letter(a[to - 1], b[to - 1])) {
        to--;
    }
    return to;
}

#endif
