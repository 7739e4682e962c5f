/* A search of one block among irregular patterns, at which the backtracker and the floor take
 * turns. */
#ifndef TRAWL_REGEX_IRREGULAR_SEARCH_H
#define TRAWL_REGEX_IRREGULAR_SEARCH_H

#include "regex/irregular/allowance.h"
#include "regex/irregular/irregular.h"
#include "regex/scratch.h"

struct irregular_search {
    const struct regex *regex;
    struct scratch *scratch;
    struct search *search;
    uint64_t last_end;     /* of the last leftmost match, or NO_OFFSET */
    size_t *attempt_start; /* set before each such match is reported */
    size_t work;           /* the backtracker's */
    struct allowance allowance;
    /* The floor's. The second oracle lags behind, to find \K in the matches that are reported. */
    struct arena arena;
    struct oracle *oracle, *keep_oracle;
    struct buffer threads;
    size_t next_ended; /* among the graph's patterns */
    trawl_status status;
};

/* As search_irregular, but not by lines. */
trawl_status scan_irregular(const struct regex *regex, struct search *search, size_t to,
                            size_t *attempt_start);

/* Decides the positions below `until`, and as many more as it has begun to or has answers for. */
trawl_status scan_by_floor(struct irregular_search *own, size_t until);

/* `start` is the attempt's, and `kept` the match's own. */
static inline trawl_status report_attempt(struct irregular_search *own, size_t start, size_t kept,
                                          size_t end, uint32_t pattern) {
    *own->attempt_start = start;
    return search_report(own->search, kept, end, pattern);
}

#endif
