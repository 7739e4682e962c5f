/* Myers' bit-parallel algorithm on the dispatched kernel: O(nd/w), in strips of rows.
 *
 * Each strip takes only the columns that a way within the bound can pass. What lies outside is
 * taken to rise at every step, which is never too little. */
#include "text/distance/distance.h"

enum { STRIP_ROWS = 1024, NARROW_STRIP_ROWS = 512, GUESSING_BAND = 256, BOUNDS_APART = 4 };

static uint64_t gap(int64_t a, int64_t b) {
    return (uint64_t)(a > b ? a - b : b - a);
}

struct band {
    const struct comparison *comparison;
    int8_t *changes;      /* entry j is from column j to the next */
    int64_t goal;         /* the last cell's diagonal */
    size_t row, from, to; /* the columns at each end are in it */
    uint64_t first, last; /* the cells there */
};

static void move_from(struct band *band) {
    band->first += (uint64_t)band->changes[band->from++];
}

static void advance(struct band *band, size_t rows, int64_t last_diagonal) {
    const struct comparison *comparison = band->comparison;
    const int64_t wanted = (int64_t)(band->row + rows) + last_diagonal;
    const size_t to =
        min_size(max_size(wanted > 0 ? (size_t)wanted : 0, band->to), comparison->b.length);
    memset(band->changes + band->to, 1, to - band->to);
    comparison->advance_strip(comparison->a.bytes + band->row, rows,
                              comparison->b.bytes + band->from, to - band->from,
                              band->changes + band->from, substitutes(comparison));
    int32_t sum = 0;
    for (size_t j = band->from; j < to; j++) {
        sum += band->changes[j];
    }
    band->row += rows;
    band->to = to;
    band->first += rows;
    band->last = band->first + (uint64_t)sum;
}

static int64_t diagonal_at(const struct band *band, size_t column) {
    return (int64_t)column - (int64_t)band->row;
}

/* Returns false if no way is within the bound. */
static bool run_within(struct band *band, size_t rows, uint64_t bound) {
    for (;;) {
        while (band->from < band->to &&
               band->first + gap(diagonal_at(band, band->from), band->goal) > bound) {
            move_from(band);
        }
        while (band->from < band->to &&
               band->last + gap(diagonal_at(band, band->to), band->goal) > bound) {
            band->last -= (uint64_t)band->changes[--band->to];
        }
        const bool is_within = band->last + gap(diagonal_at(band, band->to), band->goal) <= bound;
        if (!is_within || band->row == rows) {
            return is_within;
        }
        /* A way may go right for as long as it can pay to come back. */
        advance(band,
                min_size(rows - band->row, bound > 2 * STRIP_ROWS ? STRIP_ROWS : NARROW_STRIP_ROWS),
                ((int64_t)(bound - band->last) + diagonal_at(band, band->to) + band->goal) / 2 + 1);
    }
}

/* The cost of the best way near the straight line through the table. */
static uint64_t guess(struct band band) {
    const size_t n = band.comparison->a.length;
    const int64_t slant = band.goal / (int64_t)n;
    const int64_t rest = band.goal % (int64_t)n;
    while (band.row < n) {
        const size_t rows = min_size(n - band.row, NARROW_STRIP_ROWS);
        const int64_t row = (int64_t)(band.row + rows);
        const int64_t diagonal = slant * row + rest * row / (int64_t)n;
        advance(&band, rows, diagonal + GUESSING_BAND);
        while (band.from < band.to && diagonal_at(&band, band.from) < diagonal - GUESSING_BAND) {
            move_from(&band);
        }
    }
    return band.last;
}

static struct band band_for(const struct comparison *comparison) {
    return (struct band){.comparison = comparison,
                         .changes = arena_allocate(comparison->arena, comparison->b.length, 1),
                         .goal = (int64_t)comparison->b.length - (int64_t)comparison->a.length};
}

/* A bound that is too low fails early, so trying a few below the guess costs little. */
trawl_status myers(const struct comparison *comparison, uint64_t *distance) {
    const struct band start = band_for(comparison);
    if (start.changes == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    const uint64_t most = *distance =
        comparison->a.length > 0 ? guess(start) : comparison->b.length;
    uint64_t share = 1;
    while (most / share > BOUNDS_APART * STRIP_ROWS) {
        share *= BOUNDS_APART;
    }
    for (; share > 0 && comparison->a.length > NARROW_STRIP_ROWS; share /= BOUNDS_APART) {
        struct band band = start;
        if (run_within(&band, comparison->a.length, most / share)) {
            *distance = band.last + (comparison->b.length - band.to);
            break;
        }
    }
    arena_release(comparison->arena, start.changes);
    return TRAWL_OK;
}

bool myers_row(const struct comparison *comparison, size_t count, uint64_t bound, struct row *row) {
    struct band band = band_for(comparison);
    if (band.changes == NULL) {
        return false;
    }
    run_within(&band, count, bound);
    *row = (struct row){row->cells, band.from, band.to + 1};
    for (row->cells[band.from] = band.first; band.from < band.to;) {
        move_from(&band);
        row->cells[band.from] = band.first;
    }
    arena_release(comparison->arena, band.changes);
    return true;
}
