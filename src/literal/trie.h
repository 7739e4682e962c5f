/* The Aho-Corasick automaton of some patterns, which for one pattern is the KMP automaton.
 *
 * Nodes are numbered breadth first from the root, 0. The first `dense_count` have a full row of
 * transitions; the deeper ones, where a scan seldom is, have only children and a failure link. */
#ifndef TRAWL_LITERAL_TRIE_H
#define TRAWL_LITERAL_TRIE_H

#include "base/arena.h"
#include "base/patterns.h"

#include <stdbool.h>

/* A string that one or more patterns spell. Outputs are numbered from 1, and 0 stands for none. */
struct output {
    uint32_t length;
    uint32_t first_id, id_count; /* a range of the trie's `ids`, ascending */
    uint32_t shorter;            /* the longest output that this one ends with, after a boundary */
    uint32_t earliest;           /* of this one and the shorter ones, that with the least id */
};

struct trie_node {
    uint32_t first_child; /* a node's children end where those of the next node start */
    uint32_t fail;
    uint32_t output; /* the longest that the node's string ends with */
};

struct trie {
    uint32_t *ids;
    struct trie_node *nodes;
    uint8_t *labels; /* the class of the byte that leads to each node */
    struct output *outputs;
    uint32_t *rows;
    size_t node_count, dense_count;
    size_t class_count, row_length; /* a row has at least two spare columns, and an even length */
    size_t longest;
    uint8_t classes[256];
};

struct trie_source {
    const struct patterns *patterns;
    uint32_t *ids; /* ascending; the trie takes them over */
    size_t count;
    unsigned flags; /* the case and the boundary, which all these patterns share */
    bool reversed;
    size_t most_row_bytes;
};

/* Returns false when out of memory. */
bool trie_build(struct trie *trie, struct arena *arena, const struct trie_source *source);

/* Following failure links is paid for by the steps that went deeper before. */
static inline uint32_t trie_next(const struct trie *trie, uint32_t node, uint8_t class) {
    for (; node >= trie->dense_count; node = trie->nodes[node].fail) {
        uint32_t end = trie->nodes[node + 1].first_child;
        for (uint32_t child = trie->nodes[node].first_child; child < end; child++) {
            if (trie->labels[child] == class) {
                return child;
            }
        }
    }
    return trie->rows[node * trie->row_length + class];
}

#endif
