/* Farach's suffix tree: O(n) for any alphabet of numbers.
 *
 * Ranking the pairs of letters gives a text of half the length, whose suffixes are the even ones.
 * The odd ones follow from those. Their two trees are merged by each edge's first letter alone,
 * which may merge too much. A merged node's true depth is one more than that of the node where its
 * suffixes part without their first letter, and that shows where to undo it. */
#include "text/index/minima.h"
#include "text/index/suffixes.h"

enum { MOST_LEVELS = 34 };

/* Letters run from 1 to `alphabet`, and two zeros follow the text. */
struct level {
    uint32_t *letters;
    size_t length, alphabet;
};

struct merged {
    uint32_t sides[2]; /* nodes of the even and the odd tree */
    uint32_t depth;
    uint32_t leaves[2]; /* an even and an odd suffix that part here */
    uint32_t shared;    /* by those; NONE until it is known */
};

struct merger {
    struct arena *arena;
    struct level level;
    struct tree trees[2];
    struct merged *nodes; /* in preorder */
    uint32_t *parents;
    uint32_t *homes; /* by suffix: the merged node above it */
    uint32_t count;
};

static uint32_t letter_at(const struct level *level, size_t at) {
    return at < level->length ? level->letters[at] : 0;
}

/* A stable counting sort of positions, by the letter at each. */
static bool sort_by_letter(struct arena *arena, struct level level, size_t offset,
                           const uint32_t *from, uint32_t *to, size_t count) {
    uint32_t *places = new_numbers(arena, level.alphabet + 2);
    for (size_t i = 0; places != NULL && i < count; i++) {
        places[level.letters[from[i] + offset] + 1]++;
    }
    for (size_t letter = 0; places != NULL && letter < level.alphabet; letter++) {
        places[letter + 1] += places[letter];
    }
    for (size_t i = 0; places != NULL && i < count; i++) {
        to[places[level.letters[from[i] + offset]]++] = from[i];
    }
    const bool is_sorted = places != NULL;
    arena_release(arena, places);
    return is_sorted;
}

static struct level halved(struct arena *arena, struct level level) {
    const size_t count = (level.length + 1) / 2;
    struct level half = {new_numbers(arena, count + 2), count, 0};
    uint32_t *pairs = new_numbers(arena, 2 * count);
    for (size_t i = 0; pairs != NULL && i < count; i++) {
        pairs[i] = (uint32_t)(2 * i);
    }
    if (half.letters == NULL || pairs == NULL ||
        !sort_by_letter(arena, level, 1, pairs, pairs + count, count) ||
        !sort_by_letter(arena, level, 0, pairs + count, pairs, count)) {
        return (struct level){0};
    }
    for (size_t i = 0; i < count; i++) {
        half.alphabet += i == 0 || memcmp(level.letters + pairs[i], level.letters + pairs[i - 1],
                                          2 * sizeof *pairs) != 0;
        half.letters[pairs[i] / 2] = (uint32_t)half.alphabet;
    }
    arena_release(arena, pairs);
    return half;
}

/* Two letters on, a suffix agrees with its neighbour for all but two of what it did. */
static bool build_tree(struct merger *merger, size_t parity, const uint32_t *suffixes,
                       size_t count) {
    const uint32_t *letters = merger->level.letters;
    uint32_t *ranks = new_numbers(merger->arena, count);
    uint32_t *lcp = new_numbers(merger->arena, count);
    merger->trees[parity] = tree_new(merger->arena, (struct string){0}, count);
    if (ranks == NULL || lcp == NULL || merger->trees[parity].nodes == NULL) {
        return false;
    }
    for (uint32_t rank = 0; rank < count; rank++) {
        ranks[suffixes[rank] / 2] = rank;
    }
    for (size_t i = 0, agreed = 0; i < count; i++, agreed = excess(agreed, 2)) {
        while (ranks[i] > 0 &&
               letters[2 * i + parity + agreed] == letters[suffixes[ranks[i] - 1] + agreed]) {
            agreed++;
        }
        lcp[ranks[i]] = (uint32_t)agreed;
    }
    tree_from_sorted(&merger->trees[parity], suffixes, lcp, count);
    return true;
}

/* The next edge down from a merged node, in each tree. A side that goes deeper has just one. */
struct cursor {
    uint32_t node;
    uint32_t edges[2];
};

static const struct tree_node *node_on(const struct merger *merger, size_t side, uint32_t node) {
    return &merger->trees[side].nodes[node];
}

static struct cursor first_edges(const struct merger *merger, uint32_t node) {
    struct cursor cursor = {node, {0}};
    for (size_t side = 0; side < 2; side++) {
        const struct tree_node *own = node_on(merger, side, merger->nodes[node].sides[side]);
        cursor.edges[side] = own->depth == merger->nodes[node].depth
                                 ? own->first_child
                                 : merger->nodes[node].sides[side];
    }
    return cursor;
}

/* Takes the edges with the least letter. One of the two may be 0, and both are after the last. */
static void take_edges(const struct merger *merger, struct cursor *cursor, uint32_t taken[2]) {
    const struct merged *node = &merger->nodes[cursor->node];
    uint32_t letters[2];
    for (size_t side = 0; side < 2; side++) {
        letters[side] =
            cursor->edges[side] != 0
                ? letter_at(&merger->level,
                            (size_t)node_on(merger, side, cursor->edges[side])->start + node->depth)
                : NONE;
    }
    const bool has_two_leaves = node->depth > merger->level.length;
    for (size_t side = 0; side < 2; side++) {
        taken[side] =
            (has_two_leaves ? side == 0 || taken[0] == 0 : letters[side] <= letters[!side])
                ? cursor->edges[side]
                : 0;
        if (taken[side] != 0) {
            cursor->edges[side] = taken[side] != node->sides[side]
                                      ? node_on(merger, side, taken[side])->next_sibling
                                      : 0;
        }
    }
}

/* Gives the suffixes below a node this home, and lists them unless `out` is NULL. */
static uint32_t *visit_leaves(const struct merger *merger, size_t side, uint32_t top, uint32_t home,
                              uint32_t *out) {
    for (uint32_t node = top; node != 0; node = tree_next(&merger->trees[side], node, top)) {
        if (node_on(merger, side, node)->depth == LEAF_DEPTH) {
            merger->homes[node_on(merger, side, node)->start] = home;
            if (out != NULL) {
                *out++ = node_on(merger, side, node)->start;
            }
        }
    }
    return out;
}

/* The first edge gives one suffix, and the first later edge of the other parity gives the other. */
static void choose_leaves(struct merger *merger, uint32_t node) {
    struct cursor cursor = first_edges(merger, node);
    uint32_t first[2];
    uint32_t later[2];
    take_edges(merger, &cursor, first);
    size_t side = 2;
    while (side == 2 && (cursor.edges[0] != 0 || cursor.edges[1] != 0)) {
        take_edges(merger, &cursor, later);
        side = first[0] != 0 && later[1] != 0 ? 0 : first[1] != 0 && later[0] != 0 ? 1 : 2;
    }
    if (side < 2) {
        merger->nodes[node].leaves[side] = node_on(merger, side, first[side])->start;
        merger->nodes[node].leaves[!side] = node_on(merger, !side, later[!side])->start;
    }
}

/* The first walk makes the merged nodes. The second lists the suffixes, and undoes what is wrong.
 */
static void walk(struct merger *merger, struct cursor *stack, uint32_t *out) {
    uint32_t next = 1;
    stack[0] = first_edges(merger, 0);
    for (size_t height = 1; height > 0;) {
        const uint32_t parent = stack[height - 1].node;
        uint32_t taken[2];
        take_edges(merger, &stack[height - 1], taken);
        if (taken[0] == 0 || taken[1] == 0) {
            height -= taken[0] == taken[1];
            out = visit_leaves(merger, taken[0] == 0, taken[taken[0] == 0], parent, out);
            continue;
        }
        const uint32_t own = next++;
        struct merged *node = &merger->nodes[own];
        if (out == NULL) {
            const size_t depth =
                min_size(node_on(merger, 0, taken[0])->depth, node_on(merger, 1, taken[1])->depth);
            *node = (struct merged){{taken[0], taken[1]},
                                    (uint32_t)min_size(depth, merger->level.length + 1),
                                    {0},
                                    NONE};
            merger->parents[own] = parent;
            merger->count = next;
            choose_leaves(merger, own);
        }
        if (out == NULL || node->shared == node->depth) {
            stack[height++] = first_edges(merger, own);
            continue;
        }
        const size_t first = merger->level.letters[node->leaves[1] + node->shared] <
                             merger->level.letters[node->leaves[0] + node->shared];
        out = visit_leaves(merger, !first, taken[!first], own,
                           visit_leaves(merger, first, taken[first], own, out));
        while (next < merger->count && merger->parents[next] >= own) {
            next++;
        }
    }
}

/* In preorder, two nodes' common ancestor is the least parent of those after the first. */
static void find_true_depths(struct merger *merger, const struct minima *parents, uint32_t *chain) {
    merger->nodes[0].shared = 0;
    for (uint32_t first = 1; first < merger->count; first++) {
        size_t length = 0;
        uint32_t node = first;
        while (merger->nodes[node].shared == NONE) {
            chain[length++] = node;
            const uint32_t a = merger->homes[merger->nodes[node].leaves[0] + 1];
            const uint32_t b = merger->homes[merger->nodes[node].leaves[1] + 1];
            node = a == b ? a : minima_of(parents, min_size(a, b) + 1, max_size(a, b) + 1);
        }
        for (; length > 0; node = chain[length]) {
            merger->nodes[chain[--length]].shared = merger->nodes[node].shared + 1;
        }
    }
}

/* `suffixes` has those of the halved text, and gets this one's. Both have the empty one first. */
static bool double_suffixes(struct arena *arena, struct level level, uint32_t *suffixes) {
    const size_t n = level.length;
    struct merger merger = {.arena = arena,
                            .level = level,
                            .nodes = arena_allocate(arena, n + 2, sizeof *merger.nodes),
                            .parents = new_numbers(arena, n + 2),
                            .homes = new_numbers(arena, n + 1),
                            .count = 1};
    struct cursor *stack = arena_allocate(arena, n + 2, sizeof *stack);
    uint32_t *even = new_numbers(arena, n + 3);
    uint32_t *odd = new_numbers(arena, n + 3);
    if (!merger.nodes || !merger.parents || !merger.homes || !stack || !even || !odd) {
        return false;
    }
    size_t odd_count = 0;
    for (size_t i = 0; i <= (n + 1) / 2; i++) {
        even[i] = 2 * suffixes[i];
        odd[odd_count] = even[i] - 1;
        odd_count += even[i] > 0;
    }
    struct minima parents;
    if (!sort_by_letter(arena, level, 0, odd, suffixes, odd_count) ||
        !build_tree(&merger, 0, even + n % 2, n / 2 + 1) ||
        !build_tree(&merger, 1, suffixes, odd_count)) {
        return false;
    }
    walk(&merger, stack, NULL);
    if (!minima_build(&parents, arena, merger.parents, merger.count)) {
        return false;
    }
    find_true_depths(&merger, &parents, even);
    walk(&merger, stack, suffixes);
    return true;
}

bool sort_by_farach(struct string text, uint32_t *suffixes) {
    struct arena arena = {0};
    struct level levels[MOST_LEVELS] = {{new_numbers(&arena, text.length + 2), text.length, 256}};
    uint32_t *sorted = new_numbers(&arena, text.length + 2);
    size_t top = 0;
    for (size_t i = 0; levels[0].letters != NULL && i < text.length; i++) {
        levels[0].letters[i] = text.bytes[i] + 1U;
    }
    for (; levels[top].letters != NULL && levels[top].length > 1; top++) {
        levels[top + 1] = halved(&arena, levels[top]);
    }
    bool is_sorted = sorted != NULL && levels[top].letters != NULL;
    if (is_sorted) {
        sorted[0] = 1;
    }
    while (is_sorted && top-- > 0) {
        struct arena passing = {0};
        is_sorted = double_suffixes(&passing, levels[top], sorted);
        arena_free(&passing);
    }
    if (is_sorted) {
        memcpy(suffixes, sorted + 1, text.length * sizeof *sorted);
    }
    arena_free(&arena);
    return is_sorted;
}
