/* The automaton engine: linear on every text, and so the floor under every filter. */
#ifndef TRAWL_LITERAL_AUTOMATON_H
#define TRAWL_LITERAL_AUTOMATON_H

#include "base/arena.h"
#include "base/engine.h"
#include "base/patterns.h"
#include "dispatch/tier.h"

/* Tables are built by the first scan that needs them, since most filters never hand over. NULL when
 * out of memory. */
struct engine *automaton_build(struct arena *arena, const struct tier *tier,
                               const struct patterns *patterns, size_t most_row_bytes);

/* Builds a goal's tables now. Returns false when out of memory. */
bool automaton_prepare(struct engine *engine, enum goal goal);

#endif
