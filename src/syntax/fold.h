/* Most look-around and atomic groups in real rules are simple, and can be folded into a tree that
 * a DFA runs.
 *
 *   (?<![0-9])      is a look, as \b is
 *   (?=,|$)         is a choice of two looks
 *   (?>\d\d)        is \d\d, which has only one end
 *   (?>-\d+)        is -\d+(?!\d)
 *   (?!<a)\d        is \d, which never starts with `<`
 *
 * What remains can be relaxed to a regular tree that matches wherever it does, and elsewhere too.
 */
#ifndef TRAWL_SYNTAX_FOLD_H
#define TRAWL_SYNTAX_FOLD_H

#include "syntax/set_table.h"

/* Where new nodes and classes are made. */
struct folder {
    struct forest *forest;
    struct set_table sets;
    struct class class;
};

/* Each takes the node's body once that is simplified, and returns what stands for the node. */
const struct node *fold_around(struct folder *folder, const struct node *around,
                               const struct node *body);
const struct node *fold_atomic(struct folder *folder, const struct node *body);

/* Drops the looks that their neighbours make true, from the sequence at `height` on the stack. */
void drop_idle_looks(struct forest *forest, size_t height);

/* A look for one of the bytes that must lie beside a position for the look-around to hold there,
 * or the empty regex. */
const struct node *nearest_look(struct folder *folder, const struct node *around);

#endif
