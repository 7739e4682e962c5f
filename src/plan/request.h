/* What the planner is asked for, and what it answers. */
#ifndef TRAWL_PLAN_REQUEST_H
#define TRAWL_PLAN_REQUEST_H

#include "plan/catalog.h"
#include "regex/regex.h"

enum { REASON_BYTES = 512 };

struct plan_request {
    const struct patterns *patterns;
    const struct tier *tier;
    enum goal goal;
    const struct engine_kind *forced;
};

struct plan {
    struct engine *engine;
    struct regex *regex; /* NULL if the patterns have no program */
    const char *name;
    char reason[REASON_BYTES];
};

/* Adds to the plan's reason. */
__attribute__((format(printf, 2, 3))) void explain(struct plan *plan, const char *format, ...);

#endif
