#include "core/alone.h"

#include "syntax/compile.h"

struct alone {
    struct engine *engine;
    struct patterns patterns;
    struct tolerance tolerance;
};

struct choice {
    const trawl_matcher *matcher;
    uint32_t pattern;
};

static const void *build_alone(struct arena *arena, const void *source) {
    const struct choice *choice = source;
    const struct patterns *all = &choice->matcher->patterns;
    const uint32_t id = choice->pattern;
    struct alone *alone = arena_carve(arena, sizeof *alone);
    if (alone == NULL) {
        return NULL;
    }
    struct patterns *own = &alone->patterns;
    *own = (struct patterns){.bytes = all->bytes,
                             .starts = all->starts + id,
                             .flags = all->flags + id,
                             .count = 1,
                             .shortest = pattern_length(all, id),
                             .longest = pattern_length(all, id),
                             .any_flags = all->flags[id],
                             .trees = all->trees + id,
                             .tolerances = &alone->tolerance};
    for (size_t i = 0; i < all->tolerance_count; i++) {
        if (all->tolerances[i].pattern == id) {
            alone->tolerance = all->tolerances[i];
            alone->tolerance.pattern = 0;
            own->tolerance_count = 1;
            own->program = compile_trees(arena, own->trees, 1, FORWARD);
        }
    }
    struct plan_request request = choice->matcher->request;
    request.patterns = own;
    request.omits_starts = false;
    struct plan plan = {0};
    if ((own->tolerance_count > 0 && own->program == NULL) || !plan_build(&plan, arena, &request)) {
        plan_release(plan.engine, plan.rules);
        return NULL;
    }
    alone->engine = plan.engine;
    return alone;
}

static int keep_first(const trawl_match *match, void *first) {
    *(trawl_match *)first = *match;
    return 1;
}

trawl_status find_alone(const trawl_matcher *matcher, uint32_t pattern, const uint8_t *text,
                        size_t length, trawl_match *match) {
    const struct alone *alone = lazy_get(&matcher->alone[pattern], matcher->arena.heap, build_alone,
                                         &(struct choice){matcher, pattern});
    if (alone == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    struct search search;
    search_begin(&search, matcher->goal, text, length, keep_first, match);
    const trawl_status status = engine_scan(alone->engine, &search, length + 1);
    match->pattern = status == TRAWL_STOPPED ? pattern : match->pattern;
    return status < 0 ? status : TRAWL_OK;
}

void release_alone(const trawl_matcher *matcher) {
    for (size_t id = 0; matcher->alone != NULL && id < matcher->patterns.count; id++) {
        const struct lazy_value *built = atomic_load(&matcher->alone[id].built);
        engine_release(built != NULL ? ((const struct alone *)built->value)->engine : NULL);
        lazy_free(&matcher->alone[id]);
    }
}
