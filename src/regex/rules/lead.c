#include "regex/rules/lead.h"

enum { MOST_STRETCHES = 12 };

struct stretches {
    struct lead_stretch items[MOST_STRETCHES];
    size_t count;
};

/* Bounded neighbours make one stretch, as do all for which there is no room. */
// NOLINTNEXTLINE(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth
static void add_backward(struct stretches *list, const struct node *node) {
    for (size_t i = node->child_count; node->kind == NODE_SEQUENCE && i-- > 0;) {
        add_backward(list, node->children[i]);
    }
    if (node->kind == NODE_SEQUENCE || node->facts.longest == 0) {
        return;
    }
    const struct lead_stretch own = stretch_of(node);
    struct lead_stretch *last = &list->items[excess(list->count, 1)];
    if (list->count == MOST_STRETCHES ||
        (list->count > 0 && last->longest < UNBOUNDED && own.longest < UNBOUNDED)) {
        *last = (struct lead_stretch){byte_set_and(last->barriers, own.barriers),
                                      bounded((uint64_t)last->longest + own.longest)};
    } else {
        list->items[list->count++] = own;
    }
}

struct lead lead_of(struct forest *forest, const struct node *root) {
    struct stretches list = {.count = 0};
    add_backward(&list, root);
    const size_t bytes = list.count * sizeof *list.items;
    struct lead_stretch *stretches = arena_carve(forest->arena, bytes);
    forest->has_failed |= stretches == NULL;
    return stretches != NULL ? (struct lead){memcpy(stretches, list.items, bytes), list.count}
                             : (struct lead){0};
}
