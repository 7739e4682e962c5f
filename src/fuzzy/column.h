/* The dynamic program, for any pattern and any costs. A column has a cell for each instruction: the
 * cheapest way to it, and of those the one that starts first. */
#ifndef TRAWL_FUZZY_COLUMN_H
#define TRAWL_FUZZY_COLUMN_H

#include "fuzzy/approximate.h"

struct cell {
    uint64_t start;
    uint32_t cost;
};

struct column {
    struct cell *cells; /* one for each of the rule's instructions */
    size_t live;        /* the cells from here on cost too much, and are not kept up */
    uint64_t position;  /* the end that it stands for; TRAWL_UNSET before it has begun */
};

/* Goes on from where the column stands, or else from the stretch's `begin`. */
void column_advance(struct column *column, const struct approximate *pattern,
                    const struct stretch *stretch, struct finds *finds);

/* The first start that the column still holds. */
uint64_t column_oldest(const struct column *column, const struct approximate *pattern);

#endif
