#include "core/one_pattern.h"

#include "syntax/compile.h"

struct pattern_engine {
    struct engine *engine;
    struct patterns patterns;
    struct tolerance tolerance;
};

struct choice {
    const trawl_matcher *matcher;
    uint32_t pattern;
};

static const void *build_pattern_engine(struct arena *arena, const void *source) {
    const struct choice *choice = source;
    const struct patterns *all = &choice->matcher->patterns;
    const uint32_t id = choice->pattern;
    struct pattern_engine *single = arena_carve(arena, sizeof *single);
    if (single == NULL) {
        return NULL;
    }
    struct patterns *own = &single->patterns;
    *own = (struct patterns){.bytes = all->bytes,
                             .starts = all->starts + id,
                             .flags = all->flags + id,
                             .count = 1,
                             .shortest = pattern_length(all, id),
                             .longest = pattern_length(all, id),
                             .any_flags = all->flags[id],
                             .trees = all->trees + id,
                             .tolerances = &single->tolerance};
    for (size_t i = 0; i < all->tolerance_count; i++) {
        if (all->tolerances[i].pattern == id) {
            single->tolerance = all->tolerances[i];
            single->tolerance.pattern = 0;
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
    single->engine = plan.engine;
    return single;
}

static int keep_first(const trawl_match *match, void *first) {
    *(trawl_match *)first = *match;
    return 1;
}

trawl_status find_one_pattern(const trawl_matcher *matcher, uint32_t pattern, enum goal goal,
                              const uint8_t *text, size_t length, trawl_match *match) {
    const struct pattern_engine *single =
        lazy_get(&matcher->pattern_engines[pattern], matcher->arena.heap, build_pattern_engine,
                 &(struct choice){matcher, pattern});
    if (single == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    struct search search;
    search_begin(&search, goal, text, length, keep_first, match);
    const trawl_status status = engine_scan(single->engine, &search, length + 1);
    match->pattern = status == TRAWL_STOPPED ? pattern : match->pattern;
    return status < 0 ? status : TRAWL_OK;
}

void release_pattern_engines(const trawl_matcher *matcher) {
    for (size_t id = 0; matcher->pattern_engines != NULL && id < matcher->patterns.count; id++) {
        const struct lazy_value *built = atomic_load(&matcher->pattern_engines[id].built);
        engine_release(built != NULL ? ((const struct pattern_engine *)built->value)->engine
                                     : NULL);
        lazy_free(&matcher->pattern_engines[id]);
    }
}
