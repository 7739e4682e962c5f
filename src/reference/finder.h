/* The reference's plain way to learn which literals end at a byte: naive search for one pattern,
 * and textbook Aho-Corasick for a set. Like all of this folder it shares no search code with the
 * kernels or the engines, so that it can be a witness against them. */
#ifndef TRAWL_REFERENCE_FINDER_H
#define TRAWL_REFERENCE_FINDER_H

#include "base/arena.h"
#include "base/patterns.h"

struct finder;

/* NULL when out of memory. */
const struct finder *finder_build(struct arena *arena, const struct patterns *patterns);

/* States start at 0. */
uint32_t finder_step(const struct finder *finder, uint32_t state, uint8_t byte);

/* Lists the patterns that may end here, in any order, and returns how many. The caller compares
 * each with the text: the automaton ignores case, and naive search rules nothing out. */
size_t finder_suspects(const struct finder *finder, uint32_t state, uint32_t *ids);

#endif
