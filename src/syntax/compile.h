/* From trees to a Thompson NFA. */
#ifndef TRAWL_SYNTAX_COMPILE_H
#define TRAWL_SYNTAX_COMPILE_H

#include "syntax/program.h"
#include "syntax/tree.h"

enum direction { FORWARD, BACKWARD };

/* A program with a rule for each tree, or NULL when out of memory. A tree without a root gets a
 * rule without code. Backward, it reads a match from its end to its start. */
const struct program *compile_trees(struct arena *arena, const struct tree *trees, size_t count,
                                    enum direction direction);

#endif
