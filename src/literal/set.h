/* The filtering engine for many patterns, none of them empty. */
#ifndef TRAWL_LITERAL_SET_H
#define TRAWL_LITERAL_SET_H

#include "literal/stage.h"

enum { MAX_STAGES = 3 };

/* The stages' ranges of lengths cover every pattern once. */
struct set_plan {
    struct stage_plan stages[MAX_STAGES];
    size_t stage_count;
    /* Of the buckets that screen short texts, which every pattern must be long enough to fill. */
    size_t screen_banks;
};

/* NULL when out of memory. */
struct engine *set_build(struct arena *arena, const struct tier *tier,
                         const struct patterns *patterns, const struct set_plan *plan,
                         struct budget budget);

#endif
