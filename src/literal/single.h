/* The shift-or engine for one pattern, which must not be empty. */
#ifndef TRAWL_LITERAL_SINGLE_H
#define TRAWL_LITERAL_SINGLE_H

#include "base/arena.h"
#include "base/engine.h"
#include "base/patterns.h"
#include "dispatch/tier.h"

/* NULL when out of memory. */
struct engine *single_build(struct arena *arena, const struct tier *tier, struct pattern pattern,
                            size_t probe_count, struct budget budget);

#endif
