#include "core/matcher.h"

#include "core/one_pattern.h"
#include "core/own_patterns.h"

/* A pattern's first byte may follow anything. */
static void note_pairs(uint64_t *may_follow, const struct patterns *patterns) {
    for (size_t id = 0; id < patterns->count; id++) {
        struct pattern pattern = pattern_at(patterns, id);
        uint64_t previous = UINT64_MAX;
        for (size_t i = 0; i < pattern.length; i++) {
            if (previous & ~may_follow[pattern.bytes[i]]) {
                may_follow[pattern.bytes[i]] |= previous;
            }
            previous = UINT64_C(1) << (pattern.bytes[i] % 64);
        }
    }
    /* The bit for the other case of a letter is in the other half of the word. */
    for (unsigned byte = 256; byte-- > 0 && (patterns->any_flags & TRAWL_CASELESS);) {
        uint64_t either = may_follow[byte] | may_follow[to_lower((uint8_t)byte)];
        may_follow[byte] = either | either << CASE_BIT | either >> CASE_BIT;
    }
}

/* Whether its only looks are `^` and the one that keeps an empty match out of a character. */
static bool holds_at_any_start(const struct node *root) {
    const struct items items = items_of(&root);
    bool does = true;
    for (size_t i = 0; i < items.count && does; i++) {
        const struct node *item = items.nodes[i];
        does = !has_trait(item, HAS_LOOKS) ||
               (item->kind == NODE_LOOK &&
                (item->look == LOOK_BETWEEN_CHARACTERS || item->look == LOOK_TEXT_START));
    }
    return does;
}

static bool matches_any_text(const struct patterns *patterns) {
    if (patterns->trees == NULL) {
        return patterns->count > 0 && patterns->shortest == 0 &&
               !(patterns->any_flags & (TRAWL_WHOLE_WORD | TRAWL_WHOLE_LINE));
    }
    bool does = false;
    for (size_t id = 0; id < patterns->count && !does; id++) {
        const struct node *root = patterns->trees[id].root;
        does = root->facts.shortest == 0 && holds_at_any_start(root);
    }
    return does;
}

static enum joined_lines compare_joined_lines(const struct patterns *patterns, enum goal goal) {
    unsigned traits = patterns->any_flags & HOLDS_NEWLINE ? TAKES_NEWLINE : 0;
    bool may_be_empty = patterns->trees == NULL && patterns->shortest == 0;
    for (size_t id = 0; patterns->trees != NULL && id < patterns->count; id++) {
        traits |= patterns->trees[id].root->facts.traits;
        may_be_empty |= patterns->trees[id].root->facts.shortest == 0;
    }
    /* Look-around could read past a newline where no match shows it. */
    if (may_be_empty || patterns->tolerance_count > 0 || (traits & SEES_TEXT_EDGE) ||
        ((traits & IS_IRREGULAR) && (traits & TAKES_NEWLINE))) {
        return JOINED_LINES_MAY_DIFFER;
    }
    return !(traits & TAKES_NEWLINE) ? JOINED_LINES_AGREE
           : anchors_at_start(goal)  ? JOINED_LINES_AGREE_UNLESS_CROSSED
                                     : JOINED_LINES_MAY_DIFFER;
}

static bool build_engine(trawl_matcher *matcher, const struct matcher_options *options) {
    matcher->request = (struct plan_request){.patterns = &matcher->patterns,
                                             .tier = matcher->tier,
                                             .goal = matcher->goal,
                                             .forced = options->engine,
                                             .without = options->without,
                                             .cache_bytes = options->cache_bytes,
                                             .seed = options->seed,
                                             .omits_starts = options->omits_starts,
                                             .is_silent = matcher->patterns.trees != NULL};
    struct plan plan;
    const bool is_built = plan_build(&plan, &matcher->arena, &matcher->request);
    matcher->engine = plan.engine;
    matcher->regex = plan.regex;
    matcher->rules = plan.rules;
    matcher->scan_need =
        options->omits_starts && matcher->goal == GOAL_ALL ? NEED_ENDS : NEED_MATCHES;
    matcher->last_start = matcher->groups_found_together = SIZE_MAX;
    if (plan.regex != NULL && plan.regex->finds_by_groups) {
        matcher->last_start = plan.regex->is_anchored ? 0 : SIZE_MAX;
        matcher->groups_found_together = plan.regex->captures.trees[0].group_count + (size_t)1;
    }
    matcher->goal_for_any = matcher->patterns.tolerance_count > 0 ? GOAL_ALL
                            : plan.regex != NULL                  ? GOAL_FIRST
                                                                  : matcher->goal;
    matcher->matches_any_text = is_built && matches_any_text(&matcher->patterns);
    matcher->joined_lines = compare_joined_lines(&matcher->patterns, matcher->goal);
    matcher->engine_name = is_built ? plan.name : "";
    matcher->tier_reason = options->tier_reason;
    char *reason = arena_carve(&matcher->arena, strlen(plan.reason) + 1);
    matcher->reason = reason != NULL ? memcpy(reason, plan.reason, strlen(plan.reason)) : NULL;
    return is_built && matcher->reason != NULL;
}

/* What the calls of which.c need where no rule set answers them. */
static bool prepare_for_which(trawl_matcher *matcher) {
    const struct patterns *patterns = &matcher->patterns;
    if (patterns->count == 1) {
        return true;
    }
    const bool needs_tallies = matcher->rules == NULL;
    const bool needs_engines = needs_tallies ? patterns->trees != NULL && matcher->goal != GOAL_ALL
                                             : matcher->regex->is_irregular;
    matcher->tallies = needs_tallies ? pool_new(&matcher->arena) : NULL;
    matcher->pattern_engines =
        needs_engines
            ? arena_carve(&matcher->arena, patterns->count * sizeof *matcher->pattern_engines)
            : NULL;
    return (!needs_tallies || matcher->tallies != NULL) &&
           (!needs_engines || matcher->pattern_engines != NULL);
}

static bool build_reference(trawl_matcher *matcher) {
    matcher->error = arena_allocate(&matcher->arena, 1, sizeof *matcher->error);
    matcher->reference = reference_build(&matcher->arena, &matcher->patterns);
    return matcher->error != NULL && matcher->reference != NULL;
}

static trawl_status fill(trawl_matcher *matcher, const struct patterns *patterns,
                         const struct matcher_options *options) {
    matcher->join_buffers = pool_new(&matcher->arena);
    matcher->for_callers = arena_carve(&matcher->arena, sizeof *matcher->for_callers);
    matcher->explanation = arena_carve(&matcher->arena, sizeof *matcher->explanation);
    matcher->fingerprint = arena_carve(&matcher->arena, sizeof *matcher->fingerprint);
    if (matcher->join_buffers == NULL || matcher->explanation == NULL ||
        matcher->fingerprint == NULL || matcher->for_callers == NULL ||
        !copy_patterns(matcher, patterns)) {
        return TRAWL_ERROR_MEMORY;
    }
    matcher->for_callers->allocator = options->allocator;
    trawl_status status = TRAWL_OK;
    if ((patterns->any_flags & NEEDS_TREE) || needs_tree(options->engine)) {
        status = parse_patterns(matcher);
    } else {
        note_pairs(matcher->may_follow, patterns);
    }
    if (status == TRAWL_OK && !engine_accepts(options->engine, &matcher->patterns)) {
        return TRAWL_ERROR_UNSUPPORTED;
    }
    if (status == TRAWL_OK && (!build_engine(matcher, options) || !prepare_for_which(matcher) ||
                               (options->verifies && !build_reference(matcher)))) {
        return TRAWL_ERROR_MEMORY;
    }
    return status;
}

trawl_status matcher_new(const struct patterns *patterns, const struct matcher_options *options,
                         trawl_matcher **out) {
    trawl_matcher *matcher =
        heap_allocate(&(struct heap){.allocator = options->allocator}, sizeof *matcher);
    if (matcher == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    matcher->own.allocator = options->allocator;
    matcher->own.is_counted = true;
    atomic_init(&matcher->own.bytes, sizeof *matcher);
    matcher->arena.heap = &matcher->own;
    matcher->goal = (enum goal)options->mode;
    matcher->tier = options->tier;
    matcher->stream_limit = options->stream_limit;
    trawl_status status = fill(matcher, patterns, options);
    if (status == TRAWL_OK) {
        *out = matcher;
    } else {
        trawl_matcher_free(matcher);
    }
    return status;
}

void trawl_matcher_free(trawl_matcher *matcher) {
    if (matcher != NULL) {
        plan_release(matcher->engine, matcher->rules);
        release_pattern_engines(matcher);
        if (matcher->tallies != NULL) {
            pool_free(matcher->tallies);
        }
        if (matcher->join_buffers != NULL) {
            pool_free(matcher->join_buffers);
        }
        if (matcher->explanation != NULL) {
            lazy_free(matcher->explanation);
        }
        arena_free(&matcher->arena);
        heap_release(&matcher->own, matcher, sizeof *matcher);
    }
}

size_t trawl_matcher_memory(const trawl_matcher *matcher) {
    return matcher != NULL ? atomic_load_explicit(&matcher->own.bytes, memory_order_relaxed) : 0;
}

const char *trawl_matcher_isa(const trawl_matcher *matcher) {
    return matcher != NULL ? matcher->tier->name : "";
}

const char *trawl_matcher_engine(const trawl_matcher *matcher) {
    return matcher != NULL ? matcher->engine_name : "";
}

const char *trawl_matcher_error(const trawl_matcher *matcher) {
    bool has_error =
        matcher != NULL && matcher->error != NULL && atomic_load(&matcher->error->is_written);
    return has_error ? matcher->error->text : "";
}
