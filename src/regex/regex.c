#include "regex/regex.h"

#include "regex/irregular/irregular.h"
#include "syntax/simplify.h"

static trawl_status scan(const struct engine *engine, struct search *search, size_t to) {
    const struct regex *regex = (const struct regex *)engine;
    return regex->strategies[search->goal](regex, search, to);
}

static void release(struct engine *engine) {
    const struct regex *regex = (const struct regex *)engine;
    prefilter_release(&regex->prefilter);
    automata_release(&regex->automata);
    captures_release(&regex->captures);
    if (regex->irregular != NULL) {
        irregular_release(regex);
    }
    pool_free(regex->scratch);
}

/* Gives the automata trees of their own, and returns those as one alternation. */
static const struct node *relax_patterns(struct regex *regex, struct forest *forest) {
    struct tree *trees = arena_carve(forest->arena, regex->automata.count * sizeof *trees);
    forest->has_failed |= trees == NULL;
    for (size_t id = 0; id < regex->automata.count && trees != NULL; id++) {
        if (regex->exact_trees[id].root != NULL) {
            trees[id].root = relax(forest, regex->exact_trees[id].root);
            forest_push(forest, trees[id].root);
        }
    }
    regex->automata.trees = trees;
    regex->irregular = irregular_new(forest->arena, regex);
    forest->has_failed |= regex->irregular == NULL;
    return forest_join(forest, NODE_ALTERNATION, 0);
}

/* Simplifies the exact patterns, and works out what holds of them all. */
static void take_patterns(struct regex *regex, struct forest *forest,
                          const struct patterns *patterns, struct tree *trees) {
    bool may_split_characters = false;
    for (size_t id = 0; id < patterns->count; id++) {
        if (!(patterns->flags[id] & IS_APPROXIMATE)) {
            trees[id].root = simplify(forest, patterns->trees[id].root, DROP_GROUPS);
            may_split_characters |=
                trees[id].root->facts.shortest == 0 && !(patterns->flags[id] & TRAWL_UTF8);
            forest_push(forest, trees[id].root);
        }
    }
    const struct node *all = forest_join(forest, NODE_ALTERNATION, 0);
    regex->exact_trees = trees;
    regex->is_irregular = has_trait(all, IS_IRREGULAR);
    all = regex->is_irregular ? relax_patterns(regex, forest) : all;
    may_split_characters |= has_trait(all, TAKES_HIGH_BYTES);
    regex->facts = all->facts;
    regex->automata.unit = !has_trait(all, KNOWS_CHARACTERS) ? UNIT_BYTE
                           : may_split_characters            ? UNIT_MIXED
                                                             : UNIT_CHARACTER;
}

struct regex *regex_new(struct forest *forest, const struct tier *tier,
                        const struct patterns *patterns, size_t cache_bytes) {
    struct arena *arena = forest->arena;
    const size_t count = patterns->count;
    struct regex *regex = arena_carve(arena, sizeof *regex);
    struct pool *scratch = pool_new(arena);
    struct tree *trees = arena_carve(arena, count * sizeof *trees);
    struct lazy *programs = arena_carve(arena, PROGRAM_KINDS * sizeof *programs);
    struct lazy *streams = arena_carve(arena, 2 * sizeof *streams);
    struct lazy_captures *captures = arena_carve(arena, count * sizeof *captures);
    if (!regex || !scratch || !trees || !programs || !streams || !captures) {
        return NULL;
    }
    *regex = (struct regex){
        .engine = {.scan = scan, .release = release},
        .tier = tier,
        .automata = {.trees = trees, .count = count, .heap = arena->heap, .programs = programs},
        .prefilter = {.automata = &regex->automata, .tier = tier, .streams = streams},
        .captures = {.trees = patterns->trees,
                     .built = captures,
                     .count = count,
                     .tier = tier,
                     .heap = arena->heap,
                     .most_bytes = cache_bytes},
        .cache_bytes = cache_bytes,
        .scratch = scratch,
    };
    take_patterns(regex, forest, patterns, trees);
    regex->engine.shortest = regex->facts.shortest;
    return forest->has_failed ? NULL : regex;
}

bool regex_prepare(const struct regex *regex) {
    bool is_ready = !regex->is_irregular || irregular_prepare(regex);
    for (size_t kind = 0; kind < PROGRAM_KINDS && is_ready; kind++) {
        is_ready = automata_program(&regex->automata, (enum program_kind)kind) != NULL;
    }
    for (size_t id = 0; id < regex->captures.count && is_ready; id++) {
        const struct tree *tree = &regex->captures.trees[id];
        const bool may_be_irregular = has_trait(tree->root, IS_IRREGULAR);
        is_ready = (tree->group_count == 0 && !may_be_irregular) ||
                   (captures_steps(&regex->captures, id) != NULL &&
                    captures_program(&regex->captures, id) != NULL &&
                    (!may_be_irregular || captures_graph(&regex->captures, id) != NULL));
    }
    return is_ready;
}
