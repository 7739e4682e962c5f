/* Keeps each finished class once, as a node. So a thousand uses of \w share one list of ranges, and
 * two classes from one table are equal just if they are the same node. */
#ifndef TRAWL_SYNTAX_SET_TABLE_H
#define TRAWL_SYNTAX_SET_TABLE_H

#include "syntax/class.h"

/* Empty with only its arena set, which may outlive the trees that use it. */
struct set_table {
    struct arena *arena;
    struct set_entry **chains;
    size_t chain_count, set_count;
    struct spelling *recent; /* NULL until something is remembered */
    uint64_t bytes;          /* that the sets count for against TRAWL_LIMIT_COMPILED_BYTES */
};

/* When memory runs out it notes that in the class's forest, and gives the empty regex. */
const struct node *set_table_finish(struct set_table *table, struct class *class);

/* A cache from a short spelling, such as a caseless letter or \pL, to its node. The caller makes
 * the keys, none of which is 0. Recalling gives NULL for a key that is not there. */
const struct node *set_table_recall(const struct set_table *table, uint32_t key);
void set_table_remember(struct set_table *table, uint32_t key, const struct node *node);

#endif
