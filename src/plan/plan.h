/* The one place that picks an engine. */
#ifndef TRAWL_PLAN_PLAN_H
#define TRAWL_PLAN_PLAN_H

#include "plan/request.h"

/* The patterns have their trees and program, if they need them. */
bool engine_accepts(const struct engine_kind *kind, const struct patterns *patterns);

/* Chooses an engine and builds it. Returns false when out of memory; the plan must be released
 * even then. */
bool plan_build(struct plan *plan, struct arena *arena, const struct plan_request *request);

/* Takes those two of a plan's members. */
void plan_release(struct engine *engine, struct rule_set *rules);

#endif
