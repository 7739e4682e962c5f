/* An edit spoils at most one piece of a pattern. So of one more pieces than there are edits, every
 * match holds some piece exactly, and the literal engines can look for those. */
#ifndef TRAWL_FUZZY_PIECES_H
#define TRAWL_FUZZY_PIECES_H

#include "base/pattern_list.h"
#include "fuzzy/approximate.h"

struct piece {
    uint32_t owner;                 /* the index of an approximate pattern */
    size_t least_after, most_after; /* units from the piece's end to the match's */
};

/* Zeroed is empty. */
struct pieces {
    struct pattern_list literals;
    struct buffer items; /* by literal */
};

/* Adds the pattern's pieces and sets `has_pieces`, unless they are expected at more than that share
 * of a text's positions. Returns false when out of memory. */
bool pieces_add(struct pieces *pieces, struct arena *arena, struct approximate *pattern,
                uint32_t owner, double most_rate);

#endif
