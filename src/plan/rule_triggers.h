/* Chooses what each rule of a set waits for. */
#ifndef TRAWL_PLAN_RULE_TRIGGERS_H
#define TRAWL_PLAN_RULE_TRIGGERS_H

#include "plan/request.h"
#include "regex/rules/rule_set.h"

/* Fills in the rules' cores and leads, and the set's triggers. `literals` is the plan of their
 * engine. Returns false when out of memory. */
bool plan_triggers(struct rule_set *set, struct plan *literals, struct arena *arena,
                   const struct plan_request *request);

#endif
