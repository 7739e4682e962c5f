/* Splits a set by length into stages, so that a few short patterns do not slow the rest. */
#ifndef TRAWL_PLAN_STAGES_H
#define TRAWL_PLAN_STAGES_H

#include "literal/set.h"
#include "plan/request.h"

/* Returns the plan's estimated cost, in the units of thresholds.h. */
double plan_stages(struct set_plan *plan, const struct plan_request *request);

#endif
