/* The DAWG, or suffix automaton. A state is the substrings that end at the same places. */
#ifndef TRAWL_TEXT_INDEX_DAWG_H
#define TRAWL_TEXT_INDEX_DAWG_H

#include "text/call.h"

struct dawg_state {
    uint32_t longest; /* of its substrings */
    uint32_t link;    /* the state of their longest suffix that ends elsewhere too */
    uint32_t first_end;
    uint32_t first_edge;
    uint32_t end_count, ends_at; /* its places are that many in `ends`, from there on */
};

struct dawg_edge {
    uint32_t target, next; /* edge 0 stands for none */
    uint8_t letter;
};

struct dawg {
    struct dawg_state *states; /* the first is the empty string's */
    struct dawg_edge *edges;
    uint32_t *ends;
    uint32_t state_count, edge_count;
};

/* Returns false when out of memory. */
bool dawg_build(struct dawg *dawg, struct arena *arena, struct string text);

/* NULL if the pattern does not occur. */
const struct dawg_state *dawg_find(const struct dawg *dawg, struct string pattern);

uint64_t dawg_distinct(const struct dawg *dawg);
trawl_text_record dawg_longest_repeat(const struct dawg *dawg);

/* As trawl_text_common, for the DAWG of b. */
trawl_text_record dawg_common(const struct dawg *dawg, struct string a);

#endif
