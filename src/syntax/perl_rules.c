#include "syntax/perl_rules.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

static const struct node *part_alternatives(struct forest *forest, const struct node *around,
                                            const struct node *body) {
    const size_t height = forest_height(forest);
    for (size_t i = 0; i < body->child_count; i++) {
        forest_push(forest, with_child(forest, around, body->children[i]));
    }
    body = forest_join(forest, NODE_ALTERNATION, height);
    return new_node(forest,
                    (struct node){.kind = NODE_ATOMIC, .child_count = 1, .children = &body});
}

static const struct node *rewrite(struct forest *forest, const struct node *node) {
    if (!has_trait(node, HAS_EMPTY_LOOP) &&
        !(has_trait(node, IS_IRREGULAR) && has_trait(node, HAS_GROUPS))) {
        return node;
    }
    if (node->kind == NODE_SEQUENCE || node->kind == NODE_ALTERNATION) {
        const size_t height = forest_height(forest);
        for (size_t i = 0; i < node->child_count; i++) {
            forest_push(forest, rewrite(forest, node->children[i]));
        }
        return forest_join(forest, (enum node_kind)node->kind, height);
    }
    const struct node *body = rewrite(forest, node->children[0]);
    if (node->kind == NODE_REPEAT) {
        struct repeat repeat = node->repeat;
        repeat.stops_when_empty = true;
        return new_repeat(forest, body, repeat);
    }
    const bool has_order = node->kind == NODE_AROUND && node->around.is_behind &&
                           !node->around.is_negated && body->kind == NODE_ALTERNATION &&
                           has_trait(body, HAS_GROUPS);
    return has_order ? part_alternatives(forest, node, body) : with_child(forest, node, body);
}

const struct node *with_perl_rules(struct forest *forest, const struct node *root) {
    return has_trait(root, IS_IRREGULAR) ? rewrite(forest, root) : root;
}

// NOLINTEND(misc-no-recursion)
