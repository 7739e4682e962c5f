/* Ukkonen's suffix tree, a letter at a time: O(n).
 *
 * The suffixes from `start` on are not leaves yet. The longest of them ends at or below `node`. */
#include "text/index/suffixes.h"

void grow_by_ukkonen(struct tree *tree) {
    struct tree_node *nodes = tree->nodes;
    uint32_t node = 0;
    for (size_t end = 0, start = 0; end <= tree->text.length; end++) {
        uint32_t unlinked = 0;
        while (start <= end) {
            const size_t depth = end - start;
            const uint32_t child =
                tree_child(tree, node, tree_letter(tree, start + nodes[node].depth));
            if (child != 0 && nodes[child].depth <= depth) {
                node = child;
                continue;
            }
            const bool is_there = child != 0 && tree_letter(tree, nodes[child].start + depth) ==
                                                    tree_letter(tree, end);
            const uint32_t parent = child == 0 || is_there ? node : tree_split(tree, child, depth);
            nodes[unlinked].link = unlinked != 0 ? parent : 0;
            if (is_there) {
                break;
            }
            unlinked = parent != node ? parent : 0;
            tree_add_leaf(tree, parent, start++);
            node = nodes[node].link;
        }
    }
}
