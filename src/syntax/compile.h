/* From trees to a Thompson NFA. */
#ifndef TRAWL_SYNTAX_COMPILE_H
#define TRAWL_SYNTAX_COMPILE_H

#include "syntax/program.h"
#include "syntax/tree.h"

enum direction { FORWARD, BACKWARD };

/* Of a NODE_AROUND or a NODE_ATOMIC. */
static inline enum scope scope_of(const struct node *node) {
    return node->kind == NODE_ATOMIC ? SCOPE_ATOMIC
           : node->around.is_behind  ? (node->around.is_negated ? SCOPE_NOT_BEHIND : SCOPE_BEHIND)
           : node->around.is_negated ? SCOPE_NOT_AHEAD
                                     : SCOPE_AHEAD;
}

/* A program with a rule for each tree, or NULL when out of memory. A tree without a root gets a
 * rule without code. Backward, it reads a match from its end to its start. */
const struct program *compile_trees(struct arena *arena, const struct tree *trees, size_t count,
                                    enum direction direction);

#endif
