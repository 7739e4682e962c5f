/* The planner's parts, one for each kind of pattern. Each works as plan_build does. */
#ifndef TRAWL_PLAN_PARTS_H
#define TRAWL_PLAN_PARTS_H

#include "plan/request.h"

bool plan_literals(struct plan *plan, struct arena *arena, const struct plan_request *request);
bool plan_regexes(struct plan *plan, struct arena *arena, const struct plan_request *request);
bool plan_rules(struct plan *plan, struct arena *arena,
                const struct plan_request *request); /* after plan_regexes */
bool plan_approximate(struct plan *plan, struct arena *arena, const struct plan_request *request);

#endif
