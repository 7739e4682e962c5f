/* The engine for approximate patterns, and for whatever is mixed with them.
 *
 * It works a window of ends at a time. Exact pieces or a vector kernel point out where a pattern
 * may end, and the pattern's method decides. The exact patterns' matches are merged in. */
#ifndef TRAWL_FUZZY_FUZZY_H
#define TRAWL_FUZZY_FUZZY_H

#include "fuzzy/pieces.h"
#include "regex/strategy/strategies.h"

struct fuzzy {
    struct engine engine;
    const struct tier *tier;
    struct approximate *patterns;
    size_t count;
    struct pieces pieces;
    struct engine *piece_engine; /* NULL if there are no pieces */
    struct regex *regex;         /* for the exact patterns, and for captures */
    bool has_exact;
    struct budget budget;     /* of the pieces */
    struct buffer unfiltered; /* indexes of the patterns without pieces, or with loops */
    size_t reach;             /* the greatest approximate_reach */
    size_t room_words, most_instructions;
    struct pool *runs;
};

/* Gives a pattern's last rows to the kernels. Returns false when out of memory. */
bool fuzzy_use_kernel(struct approximate *pattern, struct arena *arena, size_t rows);

/* NULL when out of memory. The planner then fills in the patterns and the engines, which this one
 * releases, and calls fuzzy_finish. */
struct fuzzy *fuzzy_new(struct arena *arena, const struct tier *tier, size_t count);
bool fuzzy_finish(struct fuzzy *fuzzy, struct arena *arena);

#endif
