/* McCreight's suffix tree, a suffix at a time from the longest: O(n).
 *
 * A suffix's head is where it leaves the tree so far. It is at most one letter shorter than the
 * last. */
#include "text/index/suffixes.h"

/* Goes down a path that is known to be there, by each edge's first letter alone. */
static uint32_t rescan(struct tree *tree, uint32_t node, size_t start, size_t depth) {
    while (tree->nodes[node].depth < depth) {
        node = tree_child(tree, node, tree_letter(tree, start + tree->nodes[node].depth));
    }
    return tree->nodes[node].depth == depth ? node : tree_split(tree, node, depth);
}

static uint32_t scan(struct tree *tree, uint32_t node, size_t start) {
    for (uint32_t child;
         (child = tree_child(tree, node, tree_letter(tree, start + tree->nodes[node].depth))) != 0;
         node = child) {
        size_t depth = tree->nodes[node].depth + 1;
        while (depth < tree->nodes[child].depth &&
               tree_letter(tree, start + depth) ==
                   tree_letter(tree, tree->nodes[child].start + depth)) {
            depth++;
        }
        if (depth < tree->nodes[child].depth) {
            return tree_split(tree, child, depth);
        }
    }
    return node;
}

void grow_by_mccreight(struct tree *tree) {
    uint32_t head = 0;
    for (size_t start = 0; start <= tree->text.length; start++) {
        struct tree_node *last = &tree->nodes[head];
        if (head != 0 && last->link == 0) {
            last->link = rescan(tree, tree->nodes[last->parent].link, start, last->depth - 1);
        }
        head = scan(tree, last->link, start);
        tree_add_leaf(tree, head, start);
    }
}
