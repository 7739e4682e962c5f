/* Plans for the patterns that need a program. */
#include "plan/parts.h"
#include "plan/thresholds.h"

static bool plan_atoms(struct plan *plan, struct arena *arena, const struct plan_request *request,
                       struct regex *regex) {
    const struct patterns *atoms = &regex->guard.atoms;
    const struct plan_request for_atoms = {
        atoms, request->tier, GOAL_ALL,
        request->forced->family <= FAMILY_CLASSIC ? request->forced : &automatic_engine};
    struct plan inner = {0};
    bool is_built = plan_literals(&inner, arena, &for_atoms);
    regex_use_atom_engine(regex, inner.engine);
    explain(plan, "; the literals go to %s: %s", is_built ? inner.name : "", inner.reason);
    return is_built;
}

bool plan_regexes(struct plan *plan, struct arena *arena, const struct plan_request *request) {
    const bool is_bare = needs_program(request->forced);
    const struct regex_plan choices = {
        .guards = {GOOD_GUARD_RATE, is_bare ? 0 : MOST_GUARD_RATE},
        .uses_dfa = request->forced->family != FAMILY_NFA,
        .backtracks = !is_bare,
        .uses_streams = !is_bare && request->tier->lookup != LOOKUP_EXACT, /* they need vectors */
        .cache_bytes = DFA_CACHE_BYTES,
        .budget = {WORK_RATE_DFA + request->patterns->count / PATTERNS_PER_DFA_WORK, MOST_DEBT_DFA},
    };
    struct regex *regex = regex_build(arena, request->tier, request->patterns, &choices);
    if (regex == NULL) {
        return false;
    }
    plan->engine = &regex->engine;
    plan->regex = regex;
    plan->name = is_bare ? request->forced->name : "regex";
    const size_t by_classes = group_members(&regex->guard.groups, GROUP_CLASSES).count;
    const size_t unguarded = group_members(&regex->guard.groups, GROUP_UNGUARDED).count;
    explain(plan,
            "patterns guarded by literals: %zu, by sequences of classes: %zu, by nothing: %zu",
            group_members(&regex->guard.groups, GROUP_EVERY).count - by_classes - unguarded,
            by_classes, unguarded);
    return regex->guard.atoms.count == 0 || plan_atoms(plan, arena, request, regex);
}
