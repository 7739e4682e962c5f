#include "regex/captures/captures.h"

#include "syntax/compile.h"
#include "syntax/simplify.h"

/* NULL when out of memory. */
static const struct node *simplified(struct arena *arena, const struct tree *tree) {
    struct forest forest = {.arena = arena};
    const struct node *root = simplify(&forest, tree->root, KEEP_GROUPS);
    buffer_release(&forest.stack, arena);
    return forest.has_failed ? NULL : root;
}

static const void *build_steps(struct arena *arena, const void *tree) {
    const struct node *root = simplified(arena, tree);
    return root != NULL ? compile_steps(arena, root) : NULL;
}

static const void *build_program(struct arena *arena, const void *tree) {
    const struct tree own = {.root = simplified(arena, tree)};
    return own.root != NULL ? compile_trees(arena, &own, 1, FORWARD) : NULL;
}

const struct steps *captures_steps(const struct captures *captures, size_t pattern) {
    return lazy_get(&captures->built[pattern].steps, captures->heap, build_steps,
                    &captures->trees[pattern]);
}

const struct program *captures_program(const struct captures *captures, size_t pattern) {
    return lazy_get(&captures->built[pattern].program, captures->heap, build_program,
                    &captures->trees[pattern]);
}

static inline struct attempt attempt_for(const struct captures *captures, const uint8_t *text,
                                         size_t length, size_t pattern, trawl_span *groups,
                                         size_t count) {
    _Static_assert(sizeof *groups == 2 * sizeof groups->start, "slots lie side by side");
    return (struct attempt){
        .tier = captures->tier,
        .text = text,
        .length = length,
        .end = ANY_END,
        .slots = (uint64_t *)(void *)groups,
        .slot_count = 2 * min_size(count, captures->trees[pattern].group_count + (size_t)1)};
}

static inline enum verdict unset_unless_matched(const struct attempt *attempt,
                                                enum verdict verdict) {
    if (verdict != ATTEMPT_MATCHED) {
        memset(attempt->slots, 0xFF, attempt->slot_count * sizeof *attempt->slots);
    }
    return verdict;
}

/* The ways that need no memory beyond the stack. */
static inline enum verdict try_cheaply(const struct captures *captures, const struct steps *steps,
                                       struct attempt *attempt) {
    enum verdict verdict = ATTEMPT_GAVE_UP;
    if (steps->is_one_pass && captures->uses_one_pass) {
        verdict = unset_unless_matched(attempt, match_in_one_pass(steps, attempt));
    }
    if (verdict == ATTEMPT_GAVE_UP && steps->entry != NULL && captures->backtracks) {
        verdict = unset_unless_matched(attempt, backtrack(steps, attempt));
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

trawl_status captures_of_match(const struct captures *captures, const uint8_t *text, size_t length,
                               const trawl_match *match, trawl_span *groups, size_t count) {
    const struct steps *steps = captures_steps(captures, match->pattern);
    if (steps == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    struct attempt attempt = attempt_for(captures, text, length, match->pattern, groups, count);
    attempt.start = (size_t)match->start;
    attempt.end = (size_t)match->end;
    const enum verdict verdict = try_cheaply(captures, steps, &attempt);
    return verdict != ATTEMPT_GAVE_UP ? status_of(verdict)
                                      : try_with_memory(captures, match->pattern, steps, &attempt);
}

enum verdict captures_at_start(const struct captures *captures, const uint8_t *text, size_t length,
                               size_t *end, trawl_span *groups, size_t count) {
    const struct steps *steps = captures_steps(captures, 0);
    struct attempt attempt = attempt_for(captures, text, length, 0, groups, count);
    const enum verdict verdict =
        steps != NULL ? try_cheaply(captures, steps, &attempt) : ATTEMPT_GAVE_UP;
    *end = attempt.end;
    return verdict;
}

void captures_release(const struct captures *captures) {
    for (size_t id = 0; id < captures->count; id++) {
        lazy_free(&captures->built[id].steps);
        lazy_free(&captures->built[id].program);
    }
}
