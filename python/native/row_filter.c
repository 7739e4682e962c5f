#include "row_filter.h"

#include "text.h"

enum {
    SHORTEST_STRETCH = 1024,
    MOST_MATCHES_PER_ROW = 4, /* past that, it is quicker to stop at each row's first */
    TRIAL_SHARE = 32,         /* a lost trial may cost this fraction of the time until the next */
};

void list_every_row(const struct row *rows, size_t count, struct candidates *out) {
    out->count = 0;
    for (size_t i = 0; i < count; i++) {
        out->items[out->count] = (struct candidate){.row = (uint32_t)i};
        out->count += rows[i].bytes != NULL;
    }
}

/* The rows from `next` up to `end_row`, whose text lies end to end. Among them may be outsiders:
 * null rows, and the short ones that a view holds itself. */
struct stretch {
    const struct row *rows;
    size_t next, end_row; /* the rows before `next` have been listed or ruled out */
    const char *text;
    size_t length;
    bool has_outsiders;
    size_t matches_left;
    bool is_exact, is_known_ascii;
    const struct matcher *filter, *searcher;
    struct candidates *out;
};

/* For an outsider this is the stretch's length or more. */
static size_t offset_in(const struct stretch *stretch, struct row row) {
    return (uintptr_t)row.bytes - (uintptr_t)stretch->text;
}

static void list_unfiltered(struct stretch *stretch, size_t number) {
    if (stretch->rows[number].bytes != NULL) {
        stretch->out->items[stretch->out->count++] = (struct candidate){.row = (uint32_t)number};
    }
}

static uint64_t minus(uint64_t a, uint64_t b) {
    return a > b ? a - b : 0;
}

static int list_touched_rows(const trawl_match *match, void *user) {
    struct stretch *stretch = user;
    /* The least that the filter's match covers, the most, and where the pattern's may start. */
    uint64_t touched = match->start;
    uint64_t covered = match->start;
    uint64_t earliest = match->start;
    if (!stretch->filter->has_starts) {
        touched = match->end - 1;
        covered = minus(match->end, stretch->filter->longest);
        earliest = minus(match->end, stretch->searcher->longest);
    }
    size_t next = stretch->next;
    for (; next < stretch->end_row; next++) {
        const size_t start = offset_in(stretch, stretch->rows[next]);
        const size_t end = start + stretch->rows[next].length;
        if (start >= stretch->length) {
            list_unfiltered(stretch, next);
        } else if (start >= match->end) {
            break;
        } else if (end > touched) {
            stretch->out->items[stretch->out->count++] = (struct candidate){
                .row = (uint32_t)next,
                .is_sure = stretch->is_exact && start <= covered && match->end <= end,
                .is_known_ascii = stretch->is_known_ascii,
                .from = (size_t)minus(earliest, start)};
        }
    }
    stretch->next = next;
    return next == stretch->end_row || --stretch->matches_left == 0;
}

static trawl_status filter_stretch(struct pattern *pattern, struct stretch *stretch) {
    trawl_status status = TRAWL_STOPPED;
    if (stretch->length >= SHORTEST_STRETCH) {
        const bool is_wide =
            pattern->filter == FILTER_BY_ALPHABET && !is_ascii(stretch->text, stretch->length);
        stretch->is_known_ascii = pattern->filter == FILTER_BY_ALPHABET && !is_wide;
        stretch->filter =
            matcher_for(pattern, (struct variant){.is_wide = is_wide, .anchor = FILTER});
        stretch->searcher = stretch->filter != NULL ? searcher_for(pattern, is_wide) : NULL;
        if (stretch->searcher == NULL) {
            return TRAWL_ERROR_ARGUMENT;
        }
        stretch->matches_left = MOST_MATCHES_PER_ROW * (stretch->end_row - stretch->next);
        status = trawl_scan(stretch->filter->library, stretch->text, stretch->length,
                            list_touched_rows, stretch);
    }
    if (status == TRAWL_STOPPED || stretch->has_outsiders) {
        for (size_t i = stretch->next; i < stretch->end_row; i++) {
            if (status == TRAWL_STOPPED ||
                offset_in(stretch, stretch->rows[i]) >= stretch->length) {
                list_unfiltered(stretch, i);
            }
        }
    }
    return status < 0 ? status : TRAWL_OK;
}

/* It has one row at least. */
static struct stretch stretch_from(const struct row *rows, size_t first, size_t count) {
    struct stretch stretch = {.rows = rows, .next = first, .text = rows[first].bytes};
    size_t i = first;
    for (; i < count; i++) {
        if (rows[i].bytes != NULL && offset_in(&stretch, rows[i]) == stretch.length) {
            stretch.length += rows[i].length;
        } else if (rows[i].length <= LONGEST_INLINE) {
            stretch.has_outsiders = true;
        } else {
            break;
        }
    }
    stretch.end_row = i;
    return stretch;
}

trawl_status filter_rows(struct pattern *pattern, const struct row *rows, size_t count,
                         struct candidates *out) {
    out->count = 0;
    trawl_status status = TRAWL_OK;
    for (size_t first = 0; first < count && status == TRAWL_OK;) {
        struct stretch stretch = stretch_from(rows, first, count);
        stretch.is_exact = pattern->is_filter_exact;
        stretch.out = out;
        status = filter_stretch(pattern, &stretch);
        first = stretch.end_row;
    }
    return status;
}

bool race_begin_batch(struct race *race) {
    clock_gettime(CLOCK_MONOTONIC, &race->start);
    return race->is_filter_ahead != (race->batches > 0 && race->batches >= race->next_trial);
}

void race_end_batch(struct race *race, size_t rows) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    const double cost = ((double)(now.tv_sec - race->start.tv_sec) +
                         (double)(now.tv_nsec - race->start.tv_nsec + 1) / 1e9) /
                        (double)rows;
    const bool was_trial = race->batches > 0 && race->batches >= race->next_trial;
    race->batches++;
    if (!was_trial || cost < race->leader_cost) {
        race->is_filter_ahead ^= was_trial;
        race->next_trial = was_trial ? race->batches + 1 : race->next_trial;
        race->leader_cost = cost;
        return;
    }
    /* Early trials pay for building automata, so they put the next one off less. */
    const double wait = TRIAL_SHARE * cost / race->leader_cost;
    race->next_trial =
        race->batches + (wait < (double)race->batches ? (size_t)wait : race->batches);
}
