/* Tells people what was chosen. Putting a regex's plan into words would be a large part of a build,
 * so that plan is made again, aloud, if someone asks. */
#include "core/matcher.h"

#include <stdio.h>

static const void *build_explanation(struct arena *arena, const void *source) {
    const trawl_matcher *matcher = source;
    struct plan plan = {0};
    if (matcher->request.is_silent) {
        struct arena passing = {.heap = arena->heap};
        struct plan_request request = matcher->request;
        request.is_silent = false;
        const bool is_built = plan_build(&plan, &passing, &request);
        plan_release(plan.engine, plan.rules);
        arena_free(&passing);
        if (!is_built) {
            return NULL;
        }
    }
    const bool has_strategy = matcher->regex != NULL && matcher->patterns.tolerance_count == 0;
    char *text = arena_carve(arena, REASON_BYTES + MESSAGE_BYTES);
    if (text != NULL) {
        (void)snprintf(text, REASON_BYTES + MESSAGE_BYTES, "engine: %s%s%s%s\ntier: %s (%s)",
                       matcher->engine_name, has_strategy ? "\n" : " (",
                       matcher->request.is_silent ? plan.reason : matcher->reason,
                       has_strategy ? "" : ")", matcher->tier->name, matcher->tier_reason);
    }
    return text;
}

const char *trawl_matcher_explain(const trawl_matcher *matcher) {
    if (matcher == NULL) {
        return "";
    }
    const char *text =
        lazy_get(matcher->explanation, matcher->arena.heap, build_explanation, matcher);
    return text != NULL ? text : "memory ran out while explaining";
}
