#include "regex/rules/core.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

static bool may_always_be_empty(const struct node *node) {
    return (node->kind == NODE_REPEAT && node->repeat.least == 0) ||
           (node->facts.shortest == 0 && !has_trait(node, HAS_LOOKS));
}

static void drop(struct core *core, const struct node *node, uint64_t copies) {
    core->slack = bounded(core->slack + copies * node->facts.longest);
    core->dropped = byte_set_or(core->dropped, bytes_of(node));
}

static struct core core_of_sequence(struct forest *forest, const struct node *node) {
    struct core core = {.root = node};
    size_t first = 0;
    for (; first + 1 < node->child_count && may_always_be_empty(node->children[first]); first++) {
        drop(&core, node->children[first], 1);
    }
    const struct core inner = core_of(forest, node->children[first]);
    if (first == 0 && inner.root == node->children[0]) {
        return core;
    }
    const size_t height = forest_height(forest);
    const struct items front = items_of(&inner.root);
    for (size_t i = 0; i < front.count; i++) {
        forest_push(forest, front.nodes[i]);
    }
    for (size_t i = first + 1; i < node->child_count; i++) {
        forest_push(forest, node->children[i]);
    }
    return (struct core){.root = forest_join(forest, NODE_SEQUENCE, height),
                         .slack = bounded((uint64_t)core.slack + inner.slack),
                         .dropped = byte_set_or(core.dropped, inner.dropped)};
}

static struct core core_of_alternation(struct forest *forest, const struct node *node) {
    struct core core = {.root = node};
    const size_t height = forest_height(forest);
    for (size_t i = 0; i < node->child_count; i++) {
        const struct core own = core_of(forest, node->children[i]);
        core.slack = (uint32_t)max_size(core.slack, own.slack);
        core.dropped = byte_set_or(core.dropped, own.dropped);
        forest_push(forest, own.root);
    }
    if (core.slack > 0) {
        core.root = forest_join(forest, NODE_ALTERNATION, height);
    }
    forest_cut(forest, height);
    return core;
}

struct core core_of(struct forest *forest, const struct node *root) {
    struct core core = {.root = root};
    if (may_always_be_empty(root)) {
        core.root = &empty_node;
        drop(&core, root, 1);
    } else if (root->kind == NODE_SEQUENCE) {
        core = core_of_sequence(forest, root);
    } else if (root->kind == NODE_ALTERNATION) {
        core = core_of_alternation(forest, root);
    } else if (root->kind == NODE_REPEAT && root->repeat.least < root->repeat.most) {
        const struct node *body = root->children[0];
        const uint32_t least = root->repeat.least;
        core.root = least == 1
                        ? body
                        : new_repeat(forest, body, (struct repeat){.least = least, .most = least});
        drop(&core, body, root->repeat.most == UNBOUNDED ? UNBOUNDED : root->repeat.most - least);
    }
    return core;
}

static const struct node *stem_of_sequence(struct forest *forest, const struct node *node) {
    size_t last = node->child_count - 1;
    while (last > 0 && may_always_be_empty(node->children[last])) {
        last--;
    }
    const struct node *inner = stem_of(forest, node->children[last]);
    const struct items back = items_of(&inner);
    const size_t height = forest_height(forest);
    for (size_t i = 0; i < last + back.count; i++) {
        forest_push(forest, i < last ? node->children[i] : back.nodes[i - last]);
    }
    return forest_join(forest, NODE_SEQUENCE, height);
}

const struct node *stem_of(struct forest *forest, const struct node *root) {
    if (may_always_be_empty(root)) {
        return &empty_node;
    }
    if (root->kind == NODE_SEQUENCE) {
        return stem_of_sequence(forest, root);
    }
    if (root->kind == NODE_ALTERNATION) {
        const size_t height = forest_height(forest);
        for (size_t i = 0; i < root->child_count; i++) {
            forest_push(forest, stem_of(forest, root->children[i]));
        }
        return forest_join(forest, NODE_ALTERNATION, height);
    }
    if (root->kind != NODE_REPEAT || root->repeat.least == root->repeat.most) {
        return root;
    }
    const uint32_t least = root->repeat.least;
    return least == 1 ? stem_of(forest, root->children[0])
                      : new_repeat(forest, root->children[0],
                                   (struct repeat){.least = least, .most = least});
}

bool has_loose_anchor(const struct node *root) {
    enum { LEAST_LOOSE_COUNT = 32 };
    const struct items items = items_of(&root);
    const struct node *run = items.count > 2 ? items.nodes[1] : &empty_node;
    return run->kind == NODE_REPEAT && run->children[0]->kind == NODE_SET &&
           run->repeat.least == 0 && run->repeat.most >= LEAST_LOOSE_COUNT &&
           items.nodes[0]->kind == NODE_LOOK && items.nodes[0]->look == LOOK_TEXT_START;
}

const struct node *after_loose_anchor(struct forest *forest, const struct node *root,
                                      struct lead_stretch *taken) {
    if (!has_loose_anchor(root)) {
        return NULL;
    }
    const struct items items = items_of(&root);
    const struct node *run = items.nodes[1];
    *taken = (struct lead_stretch){byte_set_minus(ALL_BYTES, run->children[0]->set->bytes),
                                   run->repeat.most};
    const size_t height = forest_height(forest);
    for (size_t i = 2; i < items.count; i++) {
        forest_push(forest, items.nodes[i]);
    }
    return forest_join(forest, NODE_SEQUENCE, height);
}

// NOLINTEND(misc-no-recursion)
