#include "regex/regex.h"

#include "base/lines.h"
#include "regex/lines.h"
#include "regex/spans.h"

static trawl_status scan(const struct engine *engine, struct search *search, size_t to) {
    const struct regex *regex = (const struct regex *)engine;
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    nfa_reset(&scratch->nfa);
    trawl_status status = search->goal == GOAL_LINES ? lines_scan(regex, scratch, search, to)
                                                     : spans_scan(regex, scratch, &scratch->nfa,
                                                                  search, to, &(struct rivals){0});
    pool_return(scratch->item);
    return status;
}

/* The positions whose symbol and whose suspects no later byte can change. */
static size_t settled_to(const struct regex *regex, const struct search *search) {
    const size_t tail = excess(search->length, regex->guard.reach);
    const size_t guarded = line_start(search->text, tail, search->length);
    return regex->program->knows_characters
               ? min_size(guarded, utf8_settled_length(search->text, search->length))
               : guarded;
}

trawl_status regex_write(const struct regex *regex, struct search *search, size_t to,
                         struct carry *carry, struct rivals *rivals) {
    struct nfa *nfa = carry->state;
    if (nfa == NULL) {
        nfa = carry->state = arena_allocate(carry->arena, 1, sizeof *nfa);
        if (nfa == NULL) {
            return TRAWL_ERROR_MEMORY;
        }
        nfa->arena = carry->arena;
        nfa_reset(nfa);
    }
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    to = min_size(to, carry->is_last ? search->length + 1 : settled_to(regex, search));
    trawl_status status = spans_scan(regex, scratch, nfa, search, to, rivals);
    pool_return(scratch->item);
    carry->needed_from = excess(search->position, LONGEST_CHARACTER);
    carry->undecided_from = nfa->threads.length > 0
                                ? ((const struct thread *)nfa->threads.data)->start
                                : search->base + search->position;
    return status;
}

void regex_restart(struct carry *carry) {
    if (carry->state != NULL) {
        nfa_reset(carry->state);
    }
}

static trawl_status write(const struct engine *engine, struct search *search, struct carry *carry) {
    return regex_write((const struct regex *)engine, search, SIZE_MAX, carry, &(struct rivals){0});
}

static void release(struct engine *engine) {
    struct regex *regex = (struct regex *)engine;
    engine_release(regex->guard.atom_engine);
    pool_free(regex->scratch);
}

static bool build_streams(struct regex *regex, struct arena *arena) {
    for (enum group group = GROUP_EVERY; group <= GROUP_UNGUARDED && regex->plan.uses_streams;
         group++) {
        struct parallel *parallel = arena_allocate(arena, 1, sizeof *parallel);
        if (parallel == NULL) {
            return false;
        }
        if (parallel_build(parallel, regex->program, group_members(&regex->guard.groups, group))) {
            regex->parallel[group] = parallel;
        } else {
            arena_release(arena, parallel);
        }
    }
    return true;
}

struct regex *regex_build(struct arena *arena, const struct tier *tier,
                          const struct patterns *patterns, const struct regex_plan *plan) {
    struct regex *regex = arena_allocate(arena, 1, sizeof *regex);
    struct pool *scratch = pool_new(arena);
    if (regex == NULL || scratch == NULL) {
        return NULL;
    }
    *regex = (struct regex){.engine = {.scan = scan, .write = write, .release = release},
                            .program = patterns->program,
                            .tier = tier,
                            .plan = *plan,
                            .scratch = scratch};
    alphabet_build(&regex->alphabet, regex->program);
    return guard_build(&regex->guard, arena, regex->program, patterns, plan->guards) &&
                   backtracker_build(&regex->backtracker, arena, regex->program, tier) &&
                   build_streams(regex, arena)
               ? regex
               : NULL;
}

void regex_use_atom_engine(struct regex *regex, struct engine *engine) {
    const struct groups *groups = &regex->guard.groups;
    regex->guard.atom_engine = engine;
    if (engine != NULL &&
        group_members(groups, GROUP_UNGUARDED).count + group_members(groups, GROUP_CLASSES).count ==
            0) {
        regex->engine.screen = engine->screen;
        regex->engine.screen_tables = engine->screen_tables;
        regex->engine.screened_below = engine->screened_below;
    }
}
