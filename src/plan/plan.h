/* The one place that picks an engine. */
#ifndef TRAWL_PLAN_PLAN_H
#define TRAWL_PLAN_PLAN_H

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

/* Whether the engine needs a program even for literals. */
bool needs_program(const struct engine_kind *kind);

/* The patterns have their program, if they need one. */
bool engine_accepts(const struct engine_kind *kind, const struct patterns *patterns);

/* Chooses an engine and builds it. Returns false when out of memory; the engine must be released
 * even then. */
bool plan_build(struct plan *plan, struct arena *arena, const struct plan_request *request);

#endif
