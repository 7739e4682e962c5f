#include "row_filter.h"

#include "text.h"

enum {
    SHORTEST_STRETCH = 1024,
    MOST_MATCHES_PER_ROW = 4, /* past that, it is quicker to stop at each row's first */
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

/* For an outsider this is the stretch's length or more, since a negative one wraps around. */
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
    uint64_t latest_start = match->start;
    uint64_t earliest_start = match->start;
    uint64_t pattern_start = match->start; /* the earliest that the pattern's own match can have */
    if (!stretch->filter->has_starts) {
        latest_start = match->end - 1;
        earliest_start = minus(match->end, stretch->filter->longest);
        pattern_start = minus(match->end, stretch->searcher->longest); /* which was not trimmed */
    }
    size_t next = stretch->next;
    for (; next < stretch->end_row; next++) {
        const size_t start = offset_in(stretch, stretch->rows[next]);
        const size_t end = start + stretch->rows[next].length;
        if (start >= stretch->length) {
            list_unfiltered(stretch, next);
        } else if (start >= match->end) {
            break;
        } else if (end > latest_start) {
            stretch->out->items[stretch->out->count++] = (struct candidate){
                .row = (uint32_t)next,
                .is_sure = stretch->is_exact && start <= earliest_start && match->end <= end,
                .is_known_ascii = stretch->is_known_ascii,
                .from = (size_t)minus(pattern_start, start)};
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
            matcher_for(pattern, (struct variant){.is_wide = is_wide, .purpose = FILTER});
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

/* It has one row at least. In any layout, a short row that lies elsewhere does not end it. */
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
