#include "core/matcher.h"

#include "base/ascii.h"

#include <stdio.h>

static void *copy_of(struct arena *arena, const void *bytes, size_t length) {
    void *copy = arena_allocate(arena, length + PATTERN_PADDING, 1);
    return copy != NULL && length > 0 ? memcpy(copy, bytes, length) : copy;
}

static bool copy_patterns(trawl_matcher *matcher, const struct patterns *source) {
    struct patterns *own = &matcher->patterns;
    const size_t total = source->starts[source->count];
    *own = *source;
    own->bytes = copy_of(&matcher->arena, source->bytes, total);
    own->starts =
        copy_of(&matcher->arena, source->starts, (source->count + 1) * sizeof *own->starts);
    own->flags = copy_of(&matcher->arena, source->flags, source->count);
    return own->bytes != NULL && own->starts != NULL && own->flags != NULL;
}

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

static bool build_engine(trawl_matcher *matcher, const struct matcher_options *options) {
    const struct plan_request request = {&matcher->patterns, matcher->tier, matcher->goal,
                                         options->engine};
    struct plan plan;
    bool is_built = plan_build(&plan, &matcher->arena, &request);
    matcher->engine = plan.engine;
    matcher->engine_name = engine_choice_name(plan.choice);
    (void)snprintf(matcher->explanation, sizeof matcher->explanation,
                   "engine: %s (%s)\ntier: %s (%s)", matcher->engine_name, plan.reason,
                   matcher->tier->name, options->tier_reason);
    return is_built;
}

static bool build_reference(trawl_matcher *matcher, trawl_mode mode) {
    matcher->error = arena_allocate(&matcher->arena, 1, sizeof *matcher->error);
    matcher->reference = reference_build(&matcher->arena, &matcher->patterns, mode);
    return matcher->error != NULL && matcher->reference != NULL;
}

trawl_matcher *matcher_new(const struct patterns *patterns, const struct matcher_options *options) {
    struct arena arena = {0};
    trawl_matcher *matcher = arena_allocate(&arena, 1, sizeof *matcher);
    if (matcher == NULL) {
        return NULL;
    }
    matcher->arena = arena;
    matcher->goal = (enum goal)options->mode;
    matcher->tier = options->tier;
    note_pairs(matcher->may_follow, patterns);
    matcher->stream_limit = options->stream_limit;
    if (!copy_patterns(matcher, patterns) || !build_engine(matcher, options) ||
        (options->verifies && !build_reference(matcher, options->mode))) {
        trawl_matcher_free(matcher);
        return NULL;
    }
    return matcher;
}

void trawl_matcher_free(trawl_matcher *matcher) {
    if (matcher != NULL) {
        engine_release(matcher->engine);
        arena_free(&matcher->arena);
    }
}

const char *trawl_matcher_isa(const trawl_matcher *matcher) {
    return matcher != NULL ? matcher->tier->name : "";
}

const char *trawl_matcher_engine(const trawl_matcher *matcher) {
    return matcher != NULL ? matcher->engine_name : "";
}

const char *trawl_matcher_explain(const trawl_matcher *matcher) {
    return matcher != NULL ? matcher->explanation : "";
}

const char *trawl_matcher_error(const trawl_matcher *matcher) {
    bool has_error =
        matcher != NULL && matcher->error != NULL && atomic_load(&matcher->error->is_written);
    return has_error ? matcher->error->text : "";
}
