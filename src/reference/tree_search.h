/* The reference for patterns that have a tree: regexes and approximate ones. It searches a whole
 * text for each pattern separately, and then merges their matches as the mode says. */
#ifndef TRAWL_REFERENCE_TREE_SEARCH_H
#define TRAWL_REFERENCE_TREE_SEARCH_H

#include "base/arena.h"
#include "base/patterns.h"
#include "syntax/program.h"

struct tree_search;

/* NULL when out of memory. */
struct tree_search *tree_search_new(struct arena *arena, const struct patterns *patterns,
                                    const struct program *program);

/* From now on, only this pattern takes part. */
void tree_search_restrict(struct tree_search *search, uint32_t pattern);

/* Where the attempt began that gave the last leftmost match. Only \K starts a match elsewhere. */
size_t tree_search_attempt_start(const struct tree_search *search);

/* For the matches whose attempts begin at `from` or later. */
trawl_status tree_search_run(struct tree_search *search, trawl_mode mode, const uint8_t *text,
                             size_t length, size_t from, trawl_on_match on_match, void *user);

#endif
