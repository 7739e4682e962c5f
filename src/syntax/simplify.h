/* Rewrites a tree as a smaller one with the same matches, in the same order of preference.
 *
 *   (?:a(?:bc))|(?:d|ef)   flattens to       abc|d|ef
 *   foo|bar|fizz           factors to        f(?:oo|izz)|bar
 *   a|[0-9]|b              merges to         [0-9ab]
 *   \d\d*\d?               joins repeats to  \d+
 *
 * fold.h does the same for look-around and atomic groups. */
#ifndef TRAWL_SYNTAX_SIMPLIFY_H
#define TRAWL_SYNTAX_SIMPLIFY_H

#include "syntax/tree.h"

enum group_handling { DROP_GROUPS, KEEP_GROUPS };

/* New nodes go in the forest, which notes if memory runs out. */
const struct node *simplify(struct forest *forest, const struct node *root,
                            enum group_handling groups);

/* A regular tree that has every match of a simplified one without groups, as if that had no \K, and
 * perhaps more. A regular one is returned as it is. */
const struct node *relax(struct forest *forest, const struct node *root);

#endif
