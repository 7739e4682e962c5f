/* Lists of runs or of repetitions, and the algorithms that fill them. */
#ifndef TRAWL_TEXT_REPETITIONS_RUNS_H
#define TRAWL_TEXT_REPETITIONS_RUNS_H

#include "text/call.h"

struct run {
    uint32_t start, length, period;
};

struct runs {
    struct arena *arena;
    struct string text;
    struct buffer items;
    bool has_failed; /* out of memory */
    /* For runs_add_touching. */
    struct string mirror;
    struct buffer room;
};

static inline size_t runs_count(const struct runs *runs) {
    return runs->items.length / sizeof(struct run);
}

static inline struct run *runs_at(const struct runs *runs, size_t index) {
    return (struct run *)runs->items.data + index;
}

static inline void runs_add(struct runs *runs, size_t start, size_t length, size_t period) {
    runs->has_failed |= !buffer_append(
        &runs->items, runs->arena,
        &(struct run){(uint32_t)start, (uint32_t)length, (uint32_t)period}, sizeof(struct run));
}

/* Adds the runs within [from, to) that touch `middle`, in O(to - from). A run also comes with each
 * multiple of its period that fits twice. */
void runs_add_touching(struct runs *runs, size_t from, size_t middle, size_t to);

/* By start and length. Of those that agree in both, it keeps the one with the least period. */
void runs_sort(struct runs *runs);

/* These three give sorted runs. */
void find_by_main_lorentz(struct runs *runs);
void find_by_kolpakov_kucherov(struct runs *runs);
void find_leftmost_by_main(struct runs *runs);

/* This gives repetitions, in no order. */
void find_by_crochemore(struct runs *runs);

/* Main's step: the sorted runs that touch an end of an s-factor. `factors` gets a run for each of
 * those, with the distance back to its earlier place, or 0, as its period. */
void find_at_factor_ends(struct runs *runs, struct runs *factors);

#endif
