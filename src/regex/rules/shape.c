#include "regex/rules/shape.h"

enum { LEAST_LONG_COUNT = 12 };

// NOLINTNEXTLINE(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth
static void note_shape(struct shape *shape, const struct node *node) {
    shape->has_perl_end |= node->kind == NODE_LOOK && node->look == LOOK_PERL_END;
    if (node->kind == NODE_REPEAT && node->children[0]->kind == NODE_SET) {
        const struct byte_set *bytes = &node->children[0]->set->bytes;
        const bool is_loop = node->repeat.most == UNBOUNDED;
        const bool is_broad = byte_set_has(bytes, ' ') && byte_set_has(bytes, 'e');
        shape->has_gap |= is_broad && node->repeat.most - node->repeat.least >= LEAST_LONG_COUNT;
        shape->has_open_gap |= is_broad && is_loop;
        shape->has_counter |=
            (is_loop ? node->repeat.least : node->repeat.most) >= LEAST_LONG_COUNT;
    }
    for (size_t i = 0; i < node->child_count; i++) {
        note_shape(shape, node->children[i]);
    }
}

struct shape shape_of(const struct node *root) {
    struct shape shape = {0};
    note_shape(&shape, root);
    return shape;
}
