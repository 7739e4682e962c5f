/* Lists a suffix tree, in O(n) once it is built. */
#include "text/index/suffixes.h"

static trawl_status build(struct tree *tree, struct arena *arena, enum builder builder) {
    if (builder == BY_UKKONEN || builder == BY_MCCREIGHT) {
        (builder == BY_UKKONEN ? grow_by_ukkonen : grow_by_mccreight)(tree);
        return TRAWL_OK;
    }
    struct suffix_array array;
    const trawl_status status = suffix_array_new(&array, arena, tree->text, builder, true);
    if (status == TRAWL_OK) {
        tree_from_sorted(tree, array.suffixes, array.lcp, tree->text.length);
        tree_add_leaf(tree, 0, tree->text.length);
    }
    return status;
}

/* Its links are free to hold each node's number. */
static trawl_status tell_nodes(struct tree *tree, struct arena *arena, struct listener listener) {
    uint32_t *preorder = new_numbers(arena, tree->count);
    uint32_t *leaves = new_numbers(arena, tree->count);
    if (preorder == NULL || leaves == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    for (uint32_t number = 0, node = 0; number < tree->count; node = tree_next(tree, node, 0)) {
        preorder[number] = node;
        tree->nodes[node].link = number++;
    }
    for (size_t number = tree->count; number-- > 1;) {
        const struct tree_node *node = &tree->nodes[preorder[number]];
        leaves[tree->nodes[node->parent].link] += leaves[number] += node->depth == LEAF_DEPTH;
        tree->nodes[node->parent].start = node->start;
    }
    trawl_status status = TRAWL_OK;
    for (size_t number = 0; number < tree->count && status == TRAWL_OK; number++) {
        const struct tree_node *node = &tree->nodes[preorder[number]];
        status = tell(
            listener,
            (trawl_text_record){.start = node->start,
                                .length = min_size(node->depth, tree->text.length - node->start),
                                .count = leaves[number],
                                .other = tree->nodes[node->parent].link});
    }
    return status;
}

trawl_status trawl_text_suffix_tree(const void *text, size_t length, const char *algorithm,
                                    trawl_text_on_record on_record, void *user) {
    enum builder builder;
    trawl_status status =
        choose_builder(text, length, on_record != NULL, algorithm, false, &builder);
    status = status == TRAWL_OK ? check_text(text, length, LONGEST_FOR_GRAPHS, true) : status;
    if (status != TRAWL_OK) {
        return status;
    }
    struct arena arena = {0};
    struct tree tree = tree_new(&arena, string_of(text, length), length + 1);
    status = tree.nodes != NULL ? build(&tree, &arena, builder) : TRAWL_ERROR_MEMORY;
    return finish(&arena, status == TRAWL_OK
                              ? tell_nodes(&tree, &arena, (struct listener){on_record, user})
                              : status);
}
