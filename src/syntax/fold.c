#include "syntax/fold.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

/* Folding a bounded run writes it out twice. */
enum { LONGEST_FOLDED_RUN = 16 };

static const struct node *set_of_bytes(struct folder *folder, struct byte_set bytes) {
    class_begin(&folder->class, folder->forest, false);
    folder->class.bytes = bytes;
    return set_table_finish(&folder->sets, &folder->class);
}

static const struct node *look_for(struct folder *folder, const struct node *class,
                                   struct around around) {
    const struct byte_set words = word_bytes();
    class = class->kind == NODE_BYTE ? set_of_bytes(folder, byte_set_of(class->byte)) : class;
    if (folder->forest->has_failed) {
        return &empty_node;
    }
    struct node look = {.kind = NODE_LOOK};
    if (around.is_negated && !is_wide_class(class) && byte_sets_equal(&class->set->bytes, &words)) {
        look.look = around.is_behind ? LOOK_NO_WORD_BEFORE : LOOK_NO_WORD_AFTER;
    } else {
        look.look = LOOK_SET | (around.is_behind ? LOOK_SET_BEHIND : 0) |
                    (around.is_negated ? LOOK_SET_NEGATED : 0);
        look.look_set = class->set;
    }
    return new_node(folder->forest, look);
}

/* ---- Look-around ---- */

static bool folds_to_look(const struct node *node, struct around around) {
    return is_class(node) || (node->kind == NODE_LOOK && !around.is_negated);
}

const struct node *fold_around(struct folder *folder, const struct node *around,
                               const struct node *body) {
    struct forest *forest = folder->forest;
    const struct around kind = around->around;
    if (body->facts.shortest == 0 && !has_trait(body, HAS_LOOKS | HAS_GROUPS)) {
        return kind.is_negated ? look_for(folder, set_of_bytes(folder, (struct byte_set){0}),
                                          (struct around){0})
                               : &empty_node;
    }
    if (body->kind == NODE_REPEAT && body->repeat.least == 1 && is_class(body->children[0])) {
        body = body->children[0]; /* one member settles it */
    }
    const struct items ways = body->kind == NODE_ALTERNATION
                                  ? (struct items){body->children, body->child_count}
                                  : (struct items){&body, 1};
    for (size_t i = 0; i < ways.count; i++) {
        if (!folds_to_look(ways.nodes[i], kind)) {
            return with_child(forest, around, body);
        }
    }
    const size_t height = forest_height(forest);
    for (size_t i = 0; i < ways.count; i++) {
        forest_push(forest, is_class(ways.nodes[i]) ? look_for(folder, ways.nodes[i], kind)
                                                    : ways.nodes[i]);
    }
    return forest_join(forest, kind.is_negated ? NODE_SEQUENCE : NODE_ALTERNATION, height);
}

const struct node *nearest_look(struct folder *folder, const struct node *around) {
    const struct node *body = around->children[0];
    if (around->around.is_negated || body->facts.shortest == 0) {
        return &empty_node;
    }
    struct byte_set bytes = around->around.is_behind ? last_bytes_of(body) : first_bytes_of(body);
    /* Telling those past ASCII apart would make a DFA read characters a byte at a time. */
    bytes = byte_sets_meet(bytes, HIGH_BYTES) ? byte_set_or(bytes, HIGH_BYTES) : bytes;
    return look_for(folder, set_of_bytes(folder, bytes), around->around);
}

/* ---- Atomic groups ---- */

/* Whether all its matches from one start have the same end. False where it cannot tell cheaply. */
static bool has_one_end(const struct node *node) {
    if (is_class(node) || node->kind == NODE_ATOMIC ||
        (node->facts.shortest == node->facts.longest && node->facts.longest < UNBOUNDED)) {
        return true;
    }
    bool has = node->kind != NODE_REPEAT || node->repeat.least == node->repeat.most;
    struct byte_set taken = {0};
    for (size_t i = 0; i < node->child_count && has; i++) {
        const struct node *child = node->children[i];
        if (node->kind == NODE_ALTERNATION) {
            const struct byte_set first = first_bytes_of(child);
            has = child->facts.shortest > 0 && !byte_sets_meet(taken, first);
            taken = byte_set_or(taken, first);
        }
        has = has && has_one_end(child);
    }
    return has;
}

/* A greedy run stops at its most, or where no member follows. NULL if it is too long to fold. */
static const struct node *fold_possessive_run(struct folder *folder, const struct node *run) {
    struct forest *forest = folder->forest;
    const struct node *class = run->children[0];
    struct repeat repeat = run->repeat;
    const size_t height = forest_height(forest);
    if (!repeat.is_greedy) {
        repeat.most = repeat.least;
        repeat.is_greedy = true;
        return repeat.least > 0 ? new_repeat(forest, class, repeat) : &empty_node;
    }
    if (repeat.most != UNBOUNDED) {
        if (repeat.most > LONGEST_FOLDED_RUN) {
            return NULL;
        }
        forest_push(forest, repeat.most == 1 ? class
                                             : new_repeat(forest, class,
                                                          (struct repeat){.least = repeat.most,
                                                                          .most = repeat.most}));
        repeat.most--;
    }
    const size_t start = forest_height(forest);
    if (repeat.most > 0) {
        forest_push(forest, new_repeat(forest, class, repeat));
    }
    forest_push(forest, look_for(folder, class, (struct around){.is_negated = true}));
    forest_push(forest, forest_join(forest, NODE_SEQUENCE, start));
    return forest_join(forest, NODE_ALTERNATION, height);
}

/* Whether a run can end in only one place, since what must follow it starts with no member. */
static bool is_delimited(const struct node *run, const struct node *next) {
    return run->kind == NODE_REPEAT && is_class(run->children[0]) && next->facts.shortest > 0 &&
           !byte_sets_meet(class_first_bytes(run->children[0]), first_bytes_of(next));
}

static const struct node *fold_last_item(struct folder *folder, const struct node *item) {
    if (item->kind == NODE_GROUP) {
        return with_child(folder->forest, item, fold_atomic(folder, item->children[0]));
    }
    return item->kind == NODE_REPEAT && is_class(item->children[0])
               ? fold_possessive_run(folder, item)
               : NULL;
}

/* The items at the front that have no choice move out of the group. */
const struct node *fold_atomic(struct folder *folder, const struct node *body) {
    struct forest *forest = folder->forest;
    const struct items items = items_of(&body);
    const size_t height = forest_height(forest);
    size_t first = 0;
    while (first < items.count && (has_one_end(items.nodes[first]) ||
                                   (first + 1 < items.count &&
                                    is_delimited(items.nodes[first], items.nodes[first + 1])))) {
        forest_push(forest, items.nodes[first++]);
    }
    const struct node *rest = first == items.count ? &empty_node
                              : first + 1 == items.count
                                  ? fold_last_item(folder, items.nodes[first])
                                  : NULL;
    if (rest == NULL) {
        const size_t start = forest_height(forest);
        while (first < items.count) {
            forest_push(forest, items.nodes[first++]);
        }
        const struct node *inner = forest_join(forest, NODE_SEQUENCE, start);
        rest = new_node(forest,
                        (struct node){.kind = NODE_ATOMIC, .child_count = 1, .children = &inner});
    }
    const struct items last = items_of(&rest);
    for (size_t i = 0; i < last.count; i++) {
        forest_push(forest, last.nodes[i]);
    }
    return forest_join(forest, NODE_SEQUENCE, height);
}

/* ---- Looks that always hold ---- */

static bool is_foldable(const struct node *node, bool is_behind) {
    return node->kind == NODE_AROUND ? node->around.is_behind == is_behind
                                     : node->kind == NODE_LOOK && (node->look & LOOK_SET) &&
                                           ((node->look & LOOK_SET_BEHIND) != 0) == is_behind;
}

/* `beside` has the bytes that can lie on the side that it asks about. */
static bool is_idle(const struct node *look, struct byte_set beside) {
    if (look->kind == NODE_AROUND) {
        const struct node *body = look->children[0];
        return look->around.is_negated && body->facts.shortest > 0 &&
               !byte_sets_meet(beside,
                               look->around.is_behind ? last_bytes_of(body) : first_bytes_of(body));
    }
    const struct character_set *set = look->look_set;
    return look->look & LOOK_SET_NEGATED
               ? !byte_sets_meet(beside, is_wide_set(set) ? byte_set_or(set->bytes, HIGH_BYTES)
                                                          : set->bytes)
               : byte_set_is_empty(byte_set_minus(beside, set->bytes));
}

/* Goes through the items from the side that the looks ask about, and empties the idle ones. */
static void empty_idle_looks(const struct node **items, size_t count, bool is_behind) {
    struct byte_set beside = {0};
    bool is_known = false;
    for (size_t i = 0; i < count; i++) {
        const struct node **item = &items[is_behind ? i : count - 1 - i];
        if (is_known && is_foldable(*item, is_behind) && is_idle(*item, beside)) {
            *item = &empty_node;
        }
        const struct byte_set own = is_behind ? last_bytes_of(*item) : first_bytes_of(*item);
        beside = (*item)->facts.shortest > 0 ? own : byte_set_or(beside, own);
        is_known |= (*item)->facts.shortest > 0;
    }
}

void drop_idle_looks(struct forest *forest, size_t height) {
    const size_t count = forest_height(forest) - height;
    bool has_any = false;
    for (size_t i = height; i < height + count; i++) {
        has_any |= is_foldable(forest_stack(forest)[i], false) ||
                   is_foldable(forest_stack(forest)[i], true);
    }
    if (!has_any) {
        return;
    }
    const struct node **items = forest_stack(forest) + height;
    empty_idle_looks(items, count, false);
    empty_idle_looks(items, count, true);
    size_t kept = 0;
    for (size_t i = 0; i < count; i++) {
        items[kept] = items[i];
        kept += items[i] != &empty_node;
    }
    forest_cut(forest, height + kept);
}

// NOLINTEND(misc-no-recursion)
