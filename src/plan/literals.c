/* Plans for literals. */

#include "classic/adapter.h"
#include "literal/automaton.h"
#include "literal/single.h"
#include "plan/parts.h"
#include "plan/stages.h"
#include "plan/thresholds.h"

static size_t total_bytes(const struct patterns *patterns) {
    return patterns->starts[patterns->count];
}

static struct budget budget_for(const struct plan_request *request, size_t most_excess_work) {
    size_t states = total_bytes(request->patterns) + 1;
    size_t rate = states <= request->tier->packed_states   ? WORK_RATE_PACKED
                  : states <= MOST_BYTES_IN_FAST_AUTOMATON ? WORK_RATE_TABLE
                                                           : WORK_RATE_LARGE;
    return (struct budget){rate, most_excess_work + request->patterns->longest};
}

static size_t probe_count(struct pattern pattern) {
    bool seen[256] = {false};
    size_t alphabet = 0;
    for (size_t i = 0; i < pattern.length; i++) {
        alphabet += !seen[pattern.bytes[i]];
        seen[pattern.bytes[i]] = true;
    }
    bool is_small = alphabet <= SMALL_ALPHABET && pattern.length >= LEAST_LENGTH_TO_TELL_ALPHABET;
    return is_small ? SMALL_ALPHABET_PROBES : min_size(USUAL_PROBES, pattern.length);
}

static bool use_automaton(struct plan *plan, const struct plan_request *request, const char *why) {
    plan->name = "automaton";
    explain(plan, "%s", why);
    return automaton_prepare(plan->engine, request->goal);
}

/* Puts a filter in front of the automaton. */
static bool use_filter(struct plan *plan, const struct plan_request *request,
                       struct engine *filter) {
    if (filter == NULL) {
        return false;
    }
    filter->fallback = plan->engine;
    filter->least_handover = LEAST_HANDOVER + 2 * request->patterns->longest;
    filter->screened_below = filter->screen != NULL ? SCREENED_BELOW : 0;
    plan->engine = filter;
    explain(plan, "; the automaton takes over where a text defeats that");
    return true;
}

static bool plan_single(struct plan *plan, struct arena *arena,
                        const struct plan_request *request) {
    struct pattern pattern = pattern_at(request->patterns, 0);
    size_t probes = probe_count(pattern);
    plan->name = "vector-shift-or";
    explain(plan, "one pattern, so probe %zu of its rarest bytes", probes);
    struct budget budget = budget_for(request, MOST_EXCESS_WORK_ONE_PATTERN);
    return use_filter(plan, request, single_build(arena, request->tier, pattern, probes, budget));
}

static void explain_stage(struct plan *plan, struct stage_plan stage,
                          const struct patterns *patterns) {
    explain(plan, "; lengths %zu to %zu by ", stage.shortest,
            min_size(stage.longest, patterns->longest));
    if (stage.filter != BY_GRAMS) {
        explain(plan, "shift-or over %zu buckets%s", BUCKET_COUNT * max_size(stage.bank_count, 1),
                stage.filter == BY_PAIRS ? ", by pairs of bytes" : "");
    } else {
        explain(plan, "hashing %zu bytes at a stride of %zu", stage.gram_length, stage.stride);
    }
}

static bool plan_set(struct plan *plan, struct arena *arena, const struct plan_request *request) {
    const struct patterns *patterns = request->patterns;
    struct set_plan stages;
    double cost = plan_stages(&stages, request);
    if (request->forced->family == FAMILY_AUTO && cost > AUTOMATON_COST &&
        patterns->shortest <= MAX_GRAM_LENGTH &&
        total_bytes(patterns) <= MOST_BYTES_IN_FAST_AUTOMATON) {
        return use_automaton(
            plan, request, "these patterns are too short or alike for a filter to pass over much");
    }
    plan->name = "vector-shift-or";
    explain(plan, "%zu pattern%s", patterns->count, patterns->count == 1 ? "" : "s");
    for (size_t i = 0; i < stages.stage_count; i++) {
        plan->name = stages.stages[i].filter == BY_GRAMS ? "hash" : plan->name;
        explain_stage(plan, stages.stages[i], patterns);
    }
    struct budget budget = budget_for(request, MOST_EXCESS_WORK_SET);
    return use_filter(plan, request, set_build(arena, request->tier, patterns, &stages, budget));
}

bool plan_literals(struct plan *plan, struct arena *arena, const struct plan_request *request) {
    const struct patterns *patterns = request->patterns;
    if (request->forced->algorithm != NULL) {
        plan->name = request->forced->name;
        explain(plan, "a textbook algorithm, with no vector kernel");
        plan->engine = classic_build(arena, request->forced->algorithm, patterns);
        return plan->engine != NULL;
    }
    plan->engine = automaton_build(arena, request->tier, patterns, MOST_ROW_BYTES);
    if (plan->engine == NULL) {
        return false;
    }
    if (patterns->shortest == 0) {
        return use_automaton(plan, request,
                             patterns->count == 0 ? "there are no patterns to filter for"
                                                  : "no filter can rule out an empty pattern");
    }
    if (request->forced->family == FAMILY_AUTOMATON) {
        return use_automaton(plan, request, "it reads every byte");
    }
    if (patterns->count == 1 && request->forced->family != FAMILY_HASH) {
        return plan_single(plan, arena, request);
    }
    return plan_set(plan, arena, request);
}
