#include "syntax/simplify.h"

#include "syntax/fold.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds a tree's depth

enum {
    MOST_FACTORED_DEPTH = 16, /* each factor makes the tree deeper */
    MOST_RANGES_COMPARED = 4,
    LOOKAHEAD_PER_INSTRUCTION = 32,
};

struct simplifier {
    struct forest *forest;
    enum group_handling groups;
    bool relaxes;
    struct folder folder;
    size_t lookahead; /* alternatives that may yet be passed over in search of a common prefix */
};

static bool same_leaf(const struct node *a, const struct node *b) {
    if (a->kind != b->kind || a->kind > NODE_LOOK) {
        return false;
    }
    return a->kind == NODE_SET ? a->set == b->set
           : a->kind == NODE_BYTE
               ? a->byte == b->byte
               : a->look == b->look && (!(a->look & LOOK_SET) || a->look_set == b->look_set);
}

/* ---- Sequences ---- */

/* A class alone counts as one repeat of itself. */
static const struct node *repeated_class(const struct node *node, struct repeat *repeat) {
    const bool is_repeat = node->kind == NODE_REPEAT;
    const struct node *class = is_repeat ? node->children[0] : node;
    *repeat = is_repeat ? node->repeat : (struct repeat){.least = 1, .most = 1};
    return is_class(class) && (repeat->is_greedy || repeat->least == repeat->most) ? class : NULL;
}

/* NULL unless both are greedy repeats of one class. */
static const struct node *join_repeats(struct forest *forest, const struct node *a,
                                       const struct node *b) {
    struct repeat first;
    struct repeat second;
    const struct node *class = repeated_class(a, &first);
    const struct node *other = repeated_class(b, &second);
    if (class == NULL || other == NULL || !same_leaf(class, other)) {
        return NULL;
    }
    return new_repeat(forest, class,
                      (struct repeat){.least = bounded((uint64_t)first.least + second.least),
                                      .most = bounded((uint64_t)first.most + second.most),
                                      .is_greedy = true});
}

/* Adds to the sequence that starts at `height` on the stack. */
static void push_items(struct forest *forest, size_t height, struct items items, bool joins) {
    for (size_t i = 0; i < items.count; i++) {
        const struct node *item = items.nodes[i];
        const size_t top = forest_height(forest);
        const struct node *last = joins && top > height ? forest_stack(forest)[top - 1] : NULL;
        const struct node *joined =
            last != NULL && (last->kind == NODE_REPEAT || item->kind == NODE_REPEAT)
                ? join_repeats(forest, last, item)
                : NULL;
        forest_cut(forest, top - (joined != NULL));
        forest_push(forest, joined != NULL ? joined : item);
    }
}

/* ---- Alternations ---- */

static void push_alternatives(struct forest *forest, const struct node *node) {
    for (size_t i = 0; node->kind == NODE_ALTERNATION && i < node->child_count; i++) {
        forest_push(forest, node->children[i]);
    }
    if (node->kind != NODE_ALTERNATION) {
        forest_push(forest, node);
    }
}

/* Joins the alternatives from `height` on, with neighbouring classes merged into one. A class is of
 * bytes or of characters, and so cannot hold both kinds. */
static const struct node *merge_classes(struct simplifier *simplifier, size_t height) {
    const unsigned both_kinds = KNOWS_CHARACTERS | TAKES_HIGH_BYTES;
    struct forest *forest = simplifier->forest;
    const struct node **nodes = forest_stack(forest);
    const size_t top = forest_height(forest);
    size_t kept = height;
    for (size_t first = height, end = 0; first < top; first = max_size(end, first + 1)) {
        unsigned traits = 0;
        for (end = first; end < top && is_class(nodes[end]) &&
                          ((traits | nodes[end]->facts.traits) & both_kinds) != both_kinds;
             end++) {
            traits |= nodes[end]->facts.traits;
        }
        if (end <= first + 1) {
            nodes[kept++] = nodes[first];
            continue;
        }
        class_begin(&simplifier->folder.class, forest, (traits & KNOWS_CHARACTERS) != 0);
        for (size_t i = first; i < end; i++) {
            class_add_node(&simplifier->folder.class, nodes[i]);
        }
        nodes[kept++] = set_table_finish(&simplifier->folder.sets, &simplifier->folder.class);
    }
    forest_cut(forest, kept);
    return forest_join(forest, NODE_ALTERNATION, height);
}

/* False where it cannot tell cheaply. */
static bool are_disjoint(const struct node *a, const struct node *b) {
    if (!is_class(a) || !is_class(b)) {
        return false;
    }
    if (a->kind == NODE_BYTE && b->kind == NODE_BYTE) {
        return a->byte != b->byte;
    }
    if (!is_wide_class(a) || !is_wide_class(b) || a->set->range_count > MOST_RANGES_COMPARED ||
        b->set->range_count > MOST_RANGES_COMPARED) {
        return !byte_sets_meet(class_first_bytes(a), class_first_bytes(b));
    }
    bool meet = byte_sets_meet(a->set->bytes, b->set->bytes);
    for (size_t i = 0; i < a->set->range_count; i++) {
        for (size_t k = 0; k < b->set->range_count; k++) {
            meet |= a->set->ranges[i].first <= b->set->ranges[k].last &&
                    b->set->ranges[k].first <= a->set->ranges[i].last;
        }
    }
    return !meet;
}

/* Brings together the alternatives that start as the first does, and returns how many they are. One
 * may overtake another that starts with a disjoint class, since no text matches both. */
static size_t gather_alike(struct simplifier *simplifier, struct items *alternatives, size_t count,
                           struct items *spare) {
    if (alternatives[0].count == 0) {
        return 1;
    }
    const struct node *head = alternatives[0].nodes[0];
    size_t alike = 1;
    size_t overtaken = 0;
    for (size_t i = 1; i < count && alternatives[i].count > 0; i++) {
        if (same_leaf(head, alternatives[i].nodes[0])) {
            alternatives[alike++] = alternatives[i];
        } else if (simplifier->lookahead > 0 && are_disjoint(head, alternatives[i].nodes[0])) {
            spare[overtaken++] = alternatives[i];
            simplifier->lookahead--;
        } else {
            break;
        }
    }
    memcpy(alternatives + alike, spare, overtaken * sizeof *spare);
    return alike;
}

/* Takes from the front of each what they all start with, and returns that. */
static struct items take_common_prefix(struct items *alternatives, size_t count) {
    struct items prefix = alternatives[0];
    for (size_t i = 1; i < count; i++) {
        size_t same = 0;
        while (same < min_size(prefix.count, alternatives[i].count) &&
               same_leaf(prefix.nodes[same], alternatives[i].nodes[same])) {
            same++;
        }
        prefix.count = same;
    }
    for (size_t i = 0; i < count && prefix.count > 0; i++) {
        alternatives[i].nodes += prefix.count;
        alternatives[i].count -= prefix.count;
    }
    return prefix;
}

static const struct node *factor(struct simplifier *simplifier, struct items *alternatives,
                                 size_t count, struct items *spare, size_t depth) {
    struct forest *forest = simplifier->forest;
    const size_t height = forest_height(forest);
    for (size_t first = 0, alike = 0; first < count; first += alike) {
        alike = depth < MOST_FACTORED_DEPTH
                    ? gather_alike(simplifier, alternatives + first, count - first, spare)
                    : 1;
        const size_t start = forest_height(forest);
        push_items(forest, start, take_common_prefix(alternatives + first, alike), false);
        if (alike > 1) {
            const struct node *rest =
                factor(simplifier, alternatives + first, alike, spare, depth + 1);
            push_items(forest, start, items_of(&rest), false);
        }
        push_alternatives(forest, forest_join(forest, NODE_SEQUENCE, start));
    }
    return merge_classes(simplifier, height);
}

static const struct node *factor_alternation(struct simplifier *simplifier,
                                             const struct node *node) {
    enum { FEW = 8 };
    struct arena *arena = simplifier->forest->arena;
    const size_t count = node->child_count;
    struct items few[2 * FEW];
    struct items *alternatives = count <= FEW ? few : arena_allocate(arena, 2 * count, sizeof *few);
    if (alternatives == NULL) {
        simplifier->forest->has_failed = true;
        return node;
    }
    for (size_t i = 0; i < count; i++) {
        alternatives[i] = items_of(&node->children[i]);
    }
    node = factor(simplifier, alternatives, count, alternatives + count, 0);
    arena_release(arena, count <= FEW ? NULL : alternatives);
    return node;
}

static const struct node *rewrite(struct simplifier *simplifier, const struct node *node,
                                  bool keeps_shape);

/* The groups of a negative one never take part. */
static const struct node *rewrite_around(struct simplifier *simplifier, const struct node *node) {
    if (simplifier->relaxes) {
        return nearest_look(&simplifier->folder, node);
    }
    const enum group_handling groups = simplifier->groups;
    simplifier->groups = node->around.is_negated ? DROP_GROUPS : groups;
    const struct node *body = rewrite(simplifier, node->children[0], false);
    simplifier->groups = groups;
    return fold_around(&simplifier->folder, node, body);
}

/* Within a loop that can take nothing and is not Perl's, the preferred way depends on the very
 * shape of the program. So there `keeps_shape` is set, and it is only flattened. */
static const struct node *rewrite(struct simplifier *simplifier, const struct node *node,
                                  bool keeps_shape) {
    struct forest *forest = simplifier->forest;
    const size_t height = forest_height(forest);
    const struct node *body = NULL;
    if (node->kind == NODE_GAP || node->facts.instructions == 0) {
        return &empty_node;
    }
    switch (node->kind) {
    case NODE_SEQUENCE:
        for (size_t i = 0; i < node->child_count; i++) {
            body = rewrite(simplifier, node->children[i], keeps_shape);
            push_items(forest, height, items_of(&body), !keeps_shape);
        }
        if (has_trait(node, HAS_LOOKS)) {
            drop_idle_looks(forest, height);
        }
        return forest_join(forest, NODE_SEQUENCE, height);
    case NODE_ALTERNATION:
        for (size_t i = 0; i < node->child_count; i++) {
            push_alternatives(forest, rewrite(simplifier, node->children[i], keeps_shape));
        }
        body = forest_join(forest, NODE_ALTERNATION, height);
        return keeps_shape || forest->has_failed ? body : factor_alternation(simplifier, body);
    case NODE_REPEAT:
        keeps_shape |= node->repeat.most == UNBOUNDED && node->children[0]->facts.shortest == 0 &&
                       !node->repeat.stops_when_empty;
        body = rewrite(simplifier, node->children[0], keeps_shape);
        if (body->facts.instructions == 0 || (node->repeat.least == 1 && node->repeat.most == 1)) {
            return body;
        }
        return with_child(forest, node, body);
    case NODE_GROUP:
        body = rewrite(simplifier, node->children[0], keeps_shape);
        return simplifier->groups == DROP_GROUPS ? body : with_child(forest, node, body);
    case NODE_AROUND:
        return rewrite_around(simplifier, node);
    case NODE_ATOMIC:
        body = rewrite(simplifier, node->children[0], keeps_shape);
        return simplifier->relaxes ? body : fold_atomic(&simplifier->folder, body);
    case NODE_KEEP:
        return simplifier->relaxes ? &empty_node : node;
    default:
        return node;
    }
}

static const struct node *rewrite_root(struct simplifier simplifier, const struct node *root) {
    struct forest *forest = simplifier.forest;
    simplifier.folder = (struct folder){.forest = forest, .sets.arena = forest->arena};
    simplifier.lookahead =
        LOOKAHEAD_PER_INSTRUCTION * (size_t)min_size(root->facts.instructions, 1 << 24);
    root = rewrite(&simplifier, root, false);
    buffer_release(&simplifier.folder.class.ranges, forest->arena);
    return root;
}

const struct node *simplify(struct forest *forest, const struct node *root,
                            enum group_handling groups) {
    return rewrite_root((struct simplifier){.forest = forest, .groups = groups}, root);
}

const struct node *relax(struct forest *forest, const struct node *root) {
    return has_trait(root, IS_IRREGULAR)
               ? rewrite_root((struct simplifier){.forest = forest, .relaxes = true}, root)
               : root;
}

// NOLINTEND(misc-no-recursion)
