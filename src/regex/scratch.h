/* What a scan with automata writes to. The matcher keeps a pool of these. */
#ifndef TRAWL_REGEX_SCRATCH_H
#define TRAWL_REGEX_SCRATCH_H

#include "regex/automata/nfa.h"
#include "regex/regex.h"

struct scratch {
    struct pool_item *item;
    struct dfa dfa;
    struct stepper stepper;
    struct nfa nfa; /* for blocks; a stream has its own */
    struct filtering filtering;
};

/* Fills an item that has been borrowed, or returns it and gives NULL when out of memory. */
struct scratch *scratch_new(const struct regex *regex, struct pool_item *item);

/* NULL when out of memory. */
static inline struct scratch *scratch_borrow(const struct regex *regex) {
    struct pool_item *item = pool_borrow(regex->scratch);
    return item == NULL ? NULL : item->contents != NULL ? item->contents : scratch_new(regex, item);
}

/* Passes on the scan's status, unless the DFA ran out of memory. */
static inline trawl_status scratch_return(struct scratch *scratch, trawl_status status) {
    if (RARELY(scratch->dfa.has_failed)) {
        scratch->dfa.has_failed = false;
        status = TRAWL_ERROR_MEMORY;
    }
    pool_return(scratch->item);
    return status;
}

#endif
