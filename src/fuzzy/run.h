/* What a scan or a stream with approximate patterns keeps. Offsets count from the stream's start.
 */
#ifndef TRAWL_FUZZY_RUN_H
#define TRAWL_FUZZY_RUN_H

#include "fuzzy/column.h"
#include "fuzzy/fuzzy.h"

enum { SWEEP_BYTES = 128 << 10 };

/* One pattern's progress. */
struct pattern_state {
    /* The last ends that a piece had searched, if that was in this window. */
    uint64_t window;
    size_t searched_from, searched_to;
    /* The rest holds if it is of this text. */
    uint64_t text;
    struct column column; /* for a pattern with loops */
    uint64_t floor;       /* the end of its last occurrence */
    uint64_t next;        /* the first end that it has not weighed */
    trawl_match
        pending;        /* the best of the occurrence so far; its start is unset if there is none */
    uint64_t first_end; /* of those with that start and distance */
    bool is_listed;     /* in `followed` */
};

struct run {
    const struct fuzzy *fuzzy;
    struct finds finds;
    struct buffer spare;    /* for sorting */
    struct buffer queue;    /* occurrences that have yet to compete */
    struct buffer followed; /* indexes of the patterns with an occurrence pending, or with loops */
    struct pattern_state *states;
    uint64_t window, text; /* counters, which spare a reset of every pattern's state */
    size_t begin;          /* in a block, the least start that is wanted */
    uint64_t next;         /* the first end that is not searched */
    uint64_t last_end;     /* of the last match that was reported */
    size_t window_bytes;
    size_t unfiltered_bytes;             /* to search before the pieces get another chance */
    size_t matched_at, matched_line_end; /* the last find, by lines */
    struct carry exact;
    uint8_t marks[SWEEP_BYTES / NEAR_GROUP];
};

/* ---- run.c ---- */

/* NULL when out of memory. */
struct run *run_new(const struct fuzzy *fuzzy, struct arena *arena);

/* Readies it for another text. */
void run_reset(struct run *run);

struct pattern_state *run_state(struct run *run, size_t index);

/* The least start that the pattern may have, which for one that reads characters splits none. */
static inline size_t run_least_start(const struct run *run, const struct approximate *pattern,
                                     const struct stretch *window) {
    return pattern->is_wide && run->begin > 0
               ? character_boundary(window->text, window->length, run->begin)
               : run->begin;
}

/* The ends that the next window may take. Windows grow, so that a scan which stops soon is cheap.
 */
size_t run_next_window(struct run *run);

/* As sort_matches, with a failure noted in the finds. */
void run_sort(struct run *run, struct buffer *matches, enum goal goal);

/* Saves it between writes, or restores one that is new. */
void run_transfer(struct run *run, struct transfer *transfer);

/* ---- ends.c ---- */

/* Adds the window's matches to the finds, in no order, and perhaps some twice. By lines it has at
 * least the first of each line. In the leftmost modes it leaves out starts and patterns with loops,
 * and gives a pattern's index for its number. */
void ends_gather(struct run *run, const struct stretch *window, enum goal goal);

/* The same for GOAL_ALL, but it moves no column on, so the window can be searched again. */
void ends_gather_unsettled(struct run *run, const struct stretch *window);

/* ---- early_ends.c ---- */

/* Reports the sure matches that end at the search's position or later. */
trawl_status run_report_early(struct run *run, const struct search *search, struct early *early);

/* ---- occurrences.c ---- */

/* Turns the window's sorted finds into occurrences, and queues those. Returns the offset before
 * which no more can start. */
uint64_t occurrences_gather(struct run *run, const struct stretch *window);

/* ---- lines.c ---- */

trawl_status fuzzy_scan_lines(struct run *run, struct search *search, size_t to);

#endif
