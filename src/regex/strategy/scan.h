/* A scan that the DFA and the NFA take turns at. */
#ifndef TRAWL_REGEX_STRATEGY_SCAN_H
#define TRAWL_REGEX_STRATEGY_SCAN_H

#include "regex/scratch.h"
#include "regex/strategy/strategies.h"

struct scan {
    const struct regex *regex;
    struct scratch *scratch;
    struct search *search;
    size_t limit;      /* the first position that cannot be read yet; past the length for a block */
    uint64_t last_end; /* as of the NFA */
    size_t nfa_until;  /* the DFA has left the positions below it to the NFA */
    size_t began;      /* where the DFA last took over */
    size_t reread;     /* bytes that it has since read past the ends of matches */
};

static inline struct scan scan_of_block(const struct regex *regex, struct scratch *scratch,
                                        struct search *search) {
    return (struct scan){.regex = regex,
                         .scratch = scratch,
                         .search = search,
                         .limit = search->length + 1,
                         .last_end = NO_OFFSET,
                         .began = search->position};
}

/* Each of these decides the starts from the position up to `to`, which is at most the limit, or
 * stops with the position below `nfa_until`. The first uses the prefilter, which must have been
 * begun. */
trawl_status dfa_scan(struct scan *scan, size_t to);
trawl_status dfa_scan_unfiltered(struct scan *scan, size_t to);

/* Decides the rest of a block, starting with the NFA. */
trawl_status nfa_finish_block(struct scan *scan, size_t to);

#endif
