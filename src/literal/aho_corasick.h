/* One Aho-Corasick automaton, in the fastest form that holds it. Its patterns are all matched
 * alike: they have the same case and boundary flags. */
#ifndef TRAWL_LITERAL_AHO_CORASICK_H
#define TRAWL_LITERAL_AHO_CORASICK_H

#include "base/engine.h"
#include "dispatch/tier.h"
#include "literal/trie.h"

enum automaton_form {
    FORM_EMPTY,  /* empty patterns, which need no automaton */
    FORM_PACKED, /* a shuffle is a step */
    FORM_TABLE,  /* a load is a step */
    FORM_SPARSE  /* too large for a table: steps follow failure links */
};

struct aho_corasick {
    const struct tier *tier;
    enum automaton_form form;
    unsigned flags;
    bool reversed; /* reads backward, and so tells which patterns start at each position */
    struct trie trie;
    struct transitions transitions;
};

/* The anchors at which its patterns match, ascending, with the longest output at each. */
struct automaton_hits {
    uint32_t *anchors; /* past the first that was asked for */
    uint32_t *outputs;
    size_t count;
};

/* Returns false when out of memory. */
bool aho_corasick_build(struct aho_corasick *automaton, struct arena *arena,
                        const struct tier *tier, const struct trie_source *source);

/* Each array needs room for the anchors, the longest pattern and WIDEST_VECTOR more. */
void aho_corasick_find(const struct aho_corasick *automaton, const struct search *search,
                       size_t from, size_t to, uint32_t *states, struct automaton_hits *hits);

#endif
