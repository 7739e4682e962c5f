/* The reference's plain way to learn which literals end at a byte: naive search for one pattern,
 * and textbook Aho-Corasick for a set. Like all of this folder it shares no search code with the
 * kernels or the engines, so that it can be a witness against them. */
#ifndef TRAWL_REFERENCE_FINDER_H
#define TRAWL_REFERENCE_FINDER_H

#include "base/arena.h"
#include "base/patterns.h"

/* In every field, 0 is the root or stands for none. */
struct trie_node {
    uint32_t first_child, next_sibling;
    uint32_t fail;
    uint32_t next_with_patterns; /* along the failure links */
    uint32_t last_pattern;       /* one more than its id */
    uint8_t byte;
};

struct finder {
    struct trie_node *nodes; /* NULL for naive search */
    uint32_t
        *earlier_patterns; /* for each pattern, the one before it at its node, as last_pattern */
    uint32_t root_children[256];
    uint32_t node_count;
};

/* Naive search takes one pattern. NULL when out of memory. */
const struct finder *finder_build(struct arena *arena, const struct patterns *patterns,
                                  bool is_naive);

/* In the trie, whose letters are in lower case. */
uint32_t finder_child(const struct finder *finder, uint32_t node, uint8_t byte);

/* States start at 0. */
uint32_t finder_step(const struct finder *finder, uint32_t state, uint8_t byte);

/* Lists the patterns that may end here, in any order, and returns how many. The caller compares
 * each with the text: the automaton ignores case, and naive search rules nothing out. */
size_t finder_candidates(const struct finder *finder, uint32_t state, uint32_t *ids);

#endif
