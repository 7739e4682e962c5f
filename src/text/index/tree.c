/* What the builders of suffix trees share. */
#include "text/index/suffixes.h"

struct tree tree_new(struct arena *arena, struct string text, size_t suffixes) {
    return (struct tree){text, arena_allocate(arena, 2 * suffixes + 1, sizeof(struct tree_node)),
                         1};
}

static int first_letter(const struct tree *tree, uint32_t child, size_t depth) {
    return tree_letter(tree, tree->nodes[child].start + depth);
}

static uint32_t *link_to(const struct tree *tree, uint32_t node, int letter) {
    uint32_t *link = &tree->nodes[node].first_child;
    while (*link != 0 && first_letter(tree, *link, tree->nodes[node].depth) < letter) {
        link = &tree->nodes[*link].next_sibling;
    }
    return link;
}

uint32_t tree_child(const struct tree *tree, uint32_t node, int letter) {
    const uint32_t child = *link_to(tree, node, letter);
    return child != 0 && first_letter(tree, child, tree->nodes[node].depth) == letter ? child : 0;
}

uint32_t tree_split(struct tree *tree, uint32_t child, size_t depth) {
    struct tree_node *below = &tree->nodes[child];
    const uint32_t middle = tree->count++;
    tree->nodes[middle] = (struct tree_node){below->start, (uint32_t)depth,     below->parent,
                                             child,        below->next_sibling, 0};
    *link_to(tree, below->parent, first_letter(tree, child, tree->nodes[below->parent].depth)) =
        middle;
    below->parent = middle;
    below->next_sibling = 0;
    return middle;
}

uint32_t tree_add_leaf(struct tree *tree, uint32_t parent, size_t start) {
    uint32_t *link = link_to(tree, parent, tree_letter(tree, start + tree->nodes[parent].depth));
    tree->nodes[tree->count] = (struct tree_node){(uint32_t)start, LEAF_DEPTH, parent, 0, *link, 0};
    return *link = tree->count++;
}

uint32_t tree_next(const struct tree *tree, uint32_t node, uint32_t top) {
    uint32_t next = tree->nodes[node].first_child;
    for (; next == 0 && node != top; node = tree->nodes[node].parent) {
        next = tree->nodes[node].next_sibling;
    }
    return next;
}

/* From the last suffix back, so that each leaf and each new node is a first child. */
void tree_from_sorted(struct tree *tree, const uint32_t *suffixes, const uint32_t *lcp,
                      size_t count) {
    struct tree_node *nodes = tree->nodes;
    uint32_t parent = 0;
    for (size_t i = count; i-- > 0;) {
        const uint32_t depth = i + 1 < count ? lcp[i + 1] : 0;
        while (nodes[parent].depth > depth) {
            parent = nodes[parent].parent;
        }
        if (nodes[parent].depth < depth) {
            struct tree_node *below = &nodes[nodes[parent].first_child];
            nodes[tree->count] = (struct tree_node){
                below->start, depth, parent, nodes[parent].first_child, below->next_sibling, 0};
            below->next_sibling = 0;
            parent = below->parent = nodes[parent].first_child = tree->count++;
        }
        nodes[tree->count] =
            (struct tree_node){suffixes[i], LEAF_DEPTH, parent, 0, nodes[parent].first_child, 0};
        nodes[parent].first_child = tree->count++;
    }
}
