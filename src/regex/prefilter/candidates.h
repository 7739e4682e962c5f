/* What each kind of filter proposes. They run a span at a time. Spans start short and grow, so that
 * a search which soon finds a match does not pay for the text beyond it. */
#ifndef TRAWL_REGEX_PREFILTER_CANDIDATES_H
#define TRAWL_REGEX_PREFILTER_CANDIDATES_H

#include "regex/prefilter/prefilter.h"

enum { FIRST_SPAN = STREAM_GRAIN, SPAN_GROWTH = 4, MOST_LISTED_SPAN = 128 << 10 };

struct candidate {
    size_t at;         /* SIZE_MAX if there is none */
    size_t unfiltered; /* bytes from there on, about which the filter can say nothing */
    struct window
        window; /* empty unless the filter knows it, so that no reverse search is needed */
};

/* Each gives the first candidate past `floor`. On an error there is none, and `status` is set. */
typedef struct candidate candidate_finder(struct filtering *filtering, size_t floor);

candidate_finder next_needle, next_literal, next_by_streams, next_by_segments, next_line_start;

/* Readies the search for next_literal. */
void begin_literals(struct filtering *filtering);

/* Whether it is enough to know that some match ends at a position. */
static inline bool wants_only_an_end(const struct filtering *filtering) {
    const struct search *search = filtering->search;
    return search->need == NEED_ANY ||
           (search->goal == GOAL_LINES && filtering->prefilter->automata->count == 1);
}

static inline struct candidate candidate_at(size_t at) {
    return (struct candidate){.at = at};
}

static inline size_t next_span_bytes(struct filtering *filtering, size_t most) {
    const size_t bytes = filtering->span_bytes;
    filtering->span_bytes = min_size(SPAN_GROWTH * bytes, most);
    return bytes;
}

static inline size_t listed_at(const struct filtering *filtering, size_t index) {
    return filtering->span_from + filtering->candidates.offsets[index];
}

#endif
