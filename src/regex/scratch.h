/* What a scan with a program writes to. The matcher keeps a pool of these. */
#ifndef TRAWL_REGEX_SCRATCH_H
#define TRAWL_REGEX_SCRATCH_H

#include "regex/nfa.h"
#include "regex/packed.h"
#include "regex/regex.h"
#include "regex/suspects.h"

struct scratch {
    struct pool_item *item;
    struct stepper stepper;
    struct dfa dfa;
    struct suspects suspects;
    struct nfa nfa;            /* for blocks; a stream has its own */
    uint32_t *expansion;       /* room for seeds_expand */
    struct buffer slot_memory; /* for captures */
    _Alignas(WIDEST_VECTOR) struct streams streams;
    uint32_t hits[STREAM_BYTES + WIDEST_VECTOR]; /* PACKED_SPAN is less */
    /* For GROUP_EVERY and GROUP_UNGUARDED. Each is NULL until it is tried, and if it is too big. */
    struct packed_dfa *packed[GROUP_UNGUARDED + 1];
    bool has_tried_packing[GROUP_UNGUARDED + 1];
};

/* NULL when out of memory. Give back its `item`. */
struct scratch *scratch_borrow(const struct regex *regex);

#endif
