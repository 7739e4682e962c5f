/* The one place that picks an engine. */
#ifndef TRAWL_PLAN_PLAN_H
#define TRAWL_PLAN_PLAN_H

#include "base/arena.h"
#include "base/engine.h"
#include "base/patterns.h"
#include "dispatch/tier.h"

enum engine_choice { ENGINE_SHIFT_OR, ENGINE_HASH, ENGINE_AUTOMATON, ENGINE_AUTO };

enum { REASON_BYTES = 512 };

struct plan_request {
    const struct patterns *patterns;
    const struct tier *tier;
    enum goal goal;
    enum engine_choice forced;
};

struct plan {
    struct engine *engine;
    enum engine_choice choice;
    char reason[REASON_BYTES];
};

/* NULL from ENGINE_AUTO on. */
const char *engine_choice_name(size_t choice);

/* Chooses an engine and builds it. Returns false when out of memory; the engine must be released
 * even then. */
bool plan_build(struct plan *plan, struct arena *arena, const struct plan_request *request);

#endif
