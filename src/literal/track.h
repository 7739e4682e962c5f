/* One automaton, for patterns that are all matched alike, in the fastest form that holds it. */
#ifndef TRAWL_LITERAL_TRACK_H
#define TRAWL_LITERAL_TRACK_H

#include "base/engine.h"
#include "dispatch/tier.h"
#include "literal/trie.h"

enum track_form {
    TRACK_EMPTY,  /* empty patterns, which need no automaton */
    TRACK_PACKED, /* a shuffle is a step */
    TRACK_TABLE,  /* a load is a step */
    TRACK_SPARSE  /* too large for a table: steps follow failure links */
};

struct track {
    const struct tier *tier;
    enum track_form form;
    unsigned flags;
    bool reversed; /* reads backward, and so tells which patterns start at each position */
    struct trie trie;
    struct transitions transitions;
};

/* The anchors at which a track's patterns match, ascending, with the longest output at each. */
struct track_hits {
    uint32_t *anchors; /* past the first that was asked for */
    uint32_t *outputs;
    size_t count;
};

/* Returns false when out of memory. */
bool track_build(struct track *track, struct arena *arena, const struct tier *tier,
                 const struct trie_source *source);

/* Each array needs room for the anchors, the longest pattern and WIDEST_VECTOR more. */
void track_find(const struct track *track, const struct search *search, size_t from, size_t to,
                uint32_t *states, struct track_hits *hits);

#endif
