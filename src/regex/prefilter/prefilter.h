/* What the planner decides about the filters ahead of the DFA, and a scan's progress with them.
 * windows.h tells how they are used. */
#ifndef TRAWL_REGEX_PREFILTER_PREFILTER_H
#define TRAWL_REGEX_PREFILTER_PREFILTER_H

#include "base/engine.h"
#include "regex/prefilter/needle_search.h"
#include "regex/prefilter/segments.h"
#include "regex/prefilter/stream_program.h"
#include "regex/prefilter/tails.h"

enum filter {
    FILTER_NONE,
    FILTER_NEEDLES,
    FILTER_LITERALS, /* many needles, for the literal engines */
    FILTER_BIT_STREAMS,
    FILTER_SEGMENTS,
    FILTER_LINE_STARTS, /* by lines, for a regex that is anchored at the start */
};

enum { MOST_FILTERS = 4 };

/* What the planner decides. */
struct prefilter {
    uint8_t ladder[MOST_FILTERS + 2]; /* the rest are FILTER_NONE */
    const struct needle_tables *needles;
    struct engine *literals;
    const uint32_t *literal_patterns; /* the pattern that each comes from */
    struct tails tails;
    uint32_t least_lead, most_lead;
    bool needles_are_exact;
    /* Bytes of text, below which the DFA goes alone: with any filter, and with those that mark
     * ends. */
    size_t least_filtered, least_marked;
    size_t savings; /* in steps, for each byte that a filter passes over */
    const struct automata *automata;
    const struct tier *tier;
    struct lazy *streams; /* for blocks, and by lines */
};

/* NULL when out of memory. */
const struct regex_streams *prefilter_streams(const struct prefilter *prefilter, bool by_lines);

void prefilter_release(const struct prefilter *prefilter);

/* How the ladder has fared, which outlasts a scan since the next text is likely to be alike. Work
 * is counted in steps of the DFA. */
struct ladder {
    size_t rung;
    size_t excess_work; /* work that the rung has done and not yet saved */
    size_t bytes_left;  /* before the top rung gets another chance */
    size_t stretch;     /* the last back-off in bytes, which doubles on repeated failure */
    size_t top_bytes;   /* that the top rung has passed since */
};

/* A scan's progress through a text. It starts zeroed, and serves one scan after another. */
struct filtering {
    const struct prefilter *prefilter;
    struct dfa *dfa;
    struct arena *arena;
    const struct search *search;
    bool is_partial;       /* more text may follow, or starts are wanted only up to some point */
    bool takes_every_mark; /* the search wants every end of one regex, and no start */
    trawl_status status;
    struct ladder ladder;
    size_t accounted_to;
    struct needle_tuning tuning;
    /* The span that the filter has listed or marked. It is void unless `filter` is the rung's. */
    enum filter filter;
    size_t span_from, span_to, span_bytes;
    size_t next_candidate;
    /* While needles are in use: whether each tells where its match starts, and is all of it. */
    bool needles_fix_starts, needles_are_matches;
    const uint64_t *marks;
    bool marks_are_matches; /* each in the span is the end of one, and no more is wanted */
    size_t advantages[2];   /* of the next rung, or 0; for a window without a match and with one */
    size_t unsure_until;
    uint32_t segments_state;
    size_t segments_clearings;
    struct streams *streams; /* NULL until needed */
    uint64_t ends[SEGMENTS_SPAN / 64];
    struct search literal_search;
    struct candidates candidates;
    size_t tail_credit; /* the literals' tails are checked until it runs out */
};

static inline void filtering_begin(struct filtering *filtering, const struct search *search,
                                   bool is_partial) {
    filtering->search = search;
    filtering->is_partial = is_partial;
    filtering->takes_every_mark = false;
    filtering->status = TRAWL_OK;
    filtering->accounted_to = search->position;
    filtering->filter = FILTER_NONE;
    filtering->needles_fix_starts = filtering->marks_are_matches = false;
}

/* Matches may start in [from, to), and none starts between the floor and `from`. */
struct window {
    size_t from, to;
    size_t sure_end; /* 0, or where a match is known to end; an exact needle's starts at `from` */
};

/* The first mark in the span past `floor`, or SIZE_MAX. */
static inline size_t next_mark(const struct filtering *filtering, size_t floor) {
    const size_t from = filtering->span_from;
    for (size_t bit = excess(floor + 1, from);
         filtering->marks != NULL && from + bit < filtering->span_to; bit = (bit | 63) + 1) {
        const uint64_t rest = filtering->marks[bit / 64] >> bit % 64;
        if (rest != 0) {
            return from + bit + lowest_bit(rest);
        }
    }
    return SIZE_MAX;
}

/* The same work as so many steps of the DFA. */
enum { WINDOW_WORK = 12, FALSE_NEEDLE_WORK = 6, MOST_EXCESS_WORK = 8192 };

#endif
