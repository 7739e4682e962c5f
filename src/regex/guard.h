/* For each pattern, something rare that its every match holds, and that a kernel can look for. */
#ifndef TRAWL_REGEX_GUARD_H
#define TRAWL_REGEX_GUARD_H

#include "base/engine.h"
#include "base/patterns.h"
#include "regex/lead.h"
#include "regex/seeds.h"

/* Each is a share of the text's positions. */
struct guard_policy {
    double good_rate; /* a literal this rare needs no rival */
    double most_rate; /* beyond it a guard costs more than it saves; 0 for no guards */
};

struct guard {
    struct groups groups;
    struct patterns atoms;
    const uint32_t *owners;        /* by atom */
    const struct lead *leads;      /* by pattern */
    struct engine *atom_engine;    /* the planner sets it; NULL if there are no atoms */
    struct bucket_tables *classes; /* NULL if GROUP_CLASSES is empty */
    struct lead class_lead;
    size_t reach; /* from a start to its guard's end, at most, outside GROUP_FAR */
};

/* Leaves out the approximate patterns. Returns false when out of memory. */
bool guard_build(struct guard *guard, struct arena *arena, const struct program *program,
                 const struct patterns *patterns, struct guard_policy policy);

#endif
