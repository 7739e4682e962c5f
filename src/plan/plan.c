#include "plan/plan.h"

#include "classic/classic.h"
#include "fuzzy/approximate.h"
#include "plan/parts.h"
#include "regex/rules/rule_set.h"

bool engine_accepts(const struct engine_kind *kind, const struct patterns *patterns) {
    const struct classic *algorithm = kind->algorithm;
    if (algorithm != NULL) {
        return !(patterns->any_flags & (TRAWL_REGEX | IS_APPROXIMATE)) &&
               classic_takes(algorithm, patterns);
    }
    if (kind->family != FAMILY_APPROXIMATE) {
        return kind->family == FAMILY_AUTO || patterns->tolerance_count == 0;
    }
    for (size_t i = 0; i < patterns->tolerance_count; i++) {
        const struct approximate pattern = approximate_describe(patterns, &patterns->tolerances[i]);
        if (!kind->method->takes(&pattern)) {
            return false;
        }
    }
    return true;
}

bool plan_build(struct plan *plan, struct arena *arena, const struct plan_request *request) {
    *plan = (struct plan){.is_silent = request->is_silent};
    if (request->forced->family != FAMILY_AUTO) {
        explain(plan, "%s was asked for; ", request->forced->name);
    }
    if (request->patterns->tolerance_count > 0) {
        return plan_approximate(plan, arena, request);
    }
    struct plan_request exact = *request;
    if (request->forced->family == FAMILY_APPROXIMATE) {
        explain(plan, "but no pattern allows an edit; ");
        exact.forced = &automatic_engine;
    }
    request = &exact;
    if (request->patterns->trees != NULL) {
        return plan_regexes(plan, arena, request) && plan_rules(plan, arena, request);
    }
    if (!plan_literals(plan, arena, request)) {
        return false;
    }
    plan->engine->takes_stretches = true;
    plan->engine->shortest = request->patterns->shortest;
    return true;
}

void plan_release(struct engine *engine, struct rule_set *rules) {
    engine_release(rules != NULL ? &rules->engine : engine);
}
