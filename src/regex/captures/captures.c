#include "regex/captures/captures.h"

#include "regex/irregular/allowance.h"
#include "regex/irregular/oracle.h"
#include "syntax/compile.h"
#include "syntax/simplify.h"

/* NULL when out of memory. */
static const struct node *simplified(struct arena *arena, const struct tree *tree) {
    struct forest forest = {.arena = arena};
    const struct node *root = simplify(&forest, tree->root, KEEP_GROUPS);
    buffer_release(&forest.stack, arena);
    return forest.has_failed ? NULL : root;
}

const void *captures_build_steps(struct arena *arena, const void *tree) {
    const struct node *root = simplified(arena, tree);
    return root != NULL ? compile_steps(arena, root) : NULL;
}

static const void *build_program(struct arena *arena, const void *tree) {
    const struct tree own = {.root = simplified(arena, tree)};
    return own.root != NULL ? compile_trees(arena, &own, 1, FORWARD) : NULL;
}

const struct program *captures_program(const struct captures *captures, size_t pattern) {
    return lazy_get(&captures->built[pattern].program, captures->heap, build_program,
                    &captures->trees[pattern]);
}

static const void *build_graph(struct arena *arena, const void *tree) {
    const struct program *program = build_program(arena, tree);
    return program != NULL ? graph_build(arena, program) : NULL;
}

const struct graph *captures_graph(const struct captures *captures, size_t pattern) {
    return lazy_get(&captures->built[pattern].graph, captures->heap, build_graph,
                    &captures->trees[pattern]);
}

static inline enum verdict unset_unless_matched(const struct attempt *attempt,
                                                enum verdict verdict) {
    if (verdict != ATTEMPT_MATCHED) {
        memset(attempt->slots, 0xFF, attempt->slot_count * sizeof *attempt->slots);
    }
    return verdict;
}

static trawl_status status_of(enum verdict verdict) {
    return verdict == ATTEMPT_MATCHED ? TRAWL_OK : TRAWL_ERROR_ARGUMENT;
}

static NEVER_INLINE trawl_status try_with_memory(const struct captures *captures, size_t pattern,
                                                 const struct steps *steps,
                                                 struct attempt *attempt) {
    struct arena arena = {.heap = captures->heap};
    const enum verdict verdict =
        steps->entry != NULL && captures->backtracks
            ? unset_unless_matched(
                  attempt, backtrack_once_each(steps, attempt, &arena, captures->most_bytes))
            : ATTEMPT_GAVE_UP;
    arena_free(&arena);
    if (verdict != ATTEMPT_GAVE_UP) {
        return status_of(verdict);
    }
    const struct program *program = captures_program(captures, pattern);
    const trawl_status status = program != NULL
                                    ? match_by_nfa(program, attempt, &arena, captures->most_bytes)
                                    : TRAWL_ERROR_MEMORY;
    arena_free(&arena);
    return status;
}

/* The oracle reads on to a barrier, however short the match. So the backtracker first gets as much
 * time. */
static NEVER_INLINE trawl_status try_irregular(const struct captures *captures, size_t pattern,
                                               const struct steps *steps, struct attempt *attempt) {
    const struct graph *graph = captures_graph(captures, pattern);
    if (graph == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    enum verdict verdict = ATTEMPT_GAVE_UP;
    struct allowance allowance = {.from = attempt->start, .to = attempt->end};
    while (verdict == ATTEMPT_GAVE_UP && steps->entry != NULL && captures->backtracks &&
           attempt->work > attempt->most_work && extend_allowance(&allowance, graph, attempt)) {
        attempt->most_work = allowed_work(allowance);
        verdict = unset_unless_matched(attempt, backtrack(steps, attempt));
    }
    return verdict != ATTEMPT_GAVE_UP
               ? status_of(verdict)
               : groups_by_oracle(graph, attempt, captures->heap, captures->most_bytes);
}

/* The first two ways need no memory beyond the stack. */
static inline trawl_status try_in_turn(const struct captures *captures, size_t pattern,
                                       struct attempt *attempt) {
    const struct steps *steps = captures_steps(captures, pattern);
    if (steps == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    enum verdict verdict = ATTEMPT_GAVE_UP;
    if (steps->is_one_pass && captures->uses_one_pass) {
        verdict = unset_unless_matched(attempt, match_in_one_pass(steps, attempt));
    }
    if (verdict == ATTEMPT_GAVE_UP && steps->entry != NULL && captures->backtracks) {
        verdict = unset_unless_matched(attempt, backtrack(steps, attempt));
    }
    return verdict != ATTEMPT_GAVE_UP ? status_of(verdict)
           : steps->is_irregular      ? try_irregular(captures, pattern, steps, attempt)
                                      : try_with_memory(captures, pattern, steps, attempt);
}

/* The steps write every group, so a caller that wants fewer is given a copy of those. */
static NEVER_INLINE trawl_status try_for_some(const struct captures *captures, size_t pattern,
                                              struct attempt *attempt, size_t count) {
    enum { USUAL_SLOTS = 128 };
    uint64_t usual[USUAL_SLOTS];
    uint64_t *wanted = attempt->slots;
    struct arena arena = {.heap = captures->heap};
    attempt->slots = attempt->slot_count <= USUAL_SLOTS
                         ? usual
                         : arena_allocate(&arena, attempt->slot_count, sizeof *usual);
    trawl_status status = TRAWL_ERROR_MEMORY;
    if (attempt->slots != NULL) {
        memset(attempt->slots, 0xFF, attempt->slot_count * sizeof *usual);
        status = try_in_turn(captures, pattern, attempt);
        memcpy(wanted, attempt->slots, 2 * count * sizeof *wanted);
    }
    attempt->slots = wanted;
    arena_free(&arena);
    return status;
}

trawl_status captures_of_match(const struct captures *captures, const uint8_t *text, size_t length,
                               const trawl_match *match, trawl_span *groups, size_t count) {
    const size_t own = captures->trees[match->pattern].group_count + (size_t)1;
    struct attempt attempt = {.tier = captures->tier,
                              .text = text,
                              .length = length,
                              .start = (size_t)match->start,
                              .end = (size_t)match->end,
                              .slots = slots_of(groups),
                              .slot_count = 2 * own};
    return count >= own ? try_in_turn(captures, match->pattern, &attempt)
                        : try_for_some(captures, match->pattern, &attempt, count);
}

void captures_release(const struct captures *captures) {
    for (size_t id = 0; id < captures->count; id++) {
        lazy_free(&captures->built[id].steps);
        lazy_free(&captures->built[id].program);
        lazy_free(&captures->built[id].graph);
    }
}
