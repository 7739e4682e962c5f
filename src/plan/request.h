/* What the planner is asked for, and what it answers. */
#ifndef TRAWL_PLAN_REQUEST_H
#define TRAWL_PLAN_REQUEST_H

#include "plan/catalog.h"
#include "regex/regex.h"

enum { REASON_BYTES = 1024 };

/* What the planner may use for regexes. Tests switch each off, which changes no answer. */
enum regex_feature {
    FEATURE_ANCHORED = 1 << 0,
    FEATURE_REVERSE_ANCHORED = 1 << 1,
    FEATURE_RUNS = 1 << 2,
    FEATURE_WORD_LIST = 1 << 3,
    FEATURE_EXACT_NEEDLES = 1 << 4,
    FEATURE_NEEDLES = 1 << 5,
    FEATURE_LITERALS = 1 << 6,
    FEATURE_BIT_STREAMS = 1 << 7,
    FEATURE_SEGMENTS = 1 << 8,
    FEATURE_ONE_PASS = 1 << 9,
    FEATURE_BACKTRACKING = 1 << 10,
    FEATURE_THRESHOLDS = 1 << 11, /* without them, a filter is used however little it saves */
    FEATURE_DFA = 1 << 12,
    FEATURE_GROUPS_AHEAD = 1 << 13,
    FEATURE_RULE_SETS = 1 << 14,
    FEATURE_BIT_NFA = 1 << 15,
    ALL_FEATURES = (1 << 16) - 1,
};

struct plan_request {
    const struct patterns *patterns;
    const struct tier *tier;
    enum goal goal;
    const struct engine_kind *forced;
    unsigned without; /* a set of regex_feature */
    size_t cache_bytes;
    uint64_t seed; /* of the hashes */
    bool omits_starts;
    bool are_triggers; /* the patterns are the literals of a rule set */
    bool is_silent;
};

struct plan {
    struct engine *engine;
    struct regex *regex;    /* NULL if the patterns have no trees */
    struct rule_set *rules; /* NULL unless they are also planned as rules; released on its own */
    const char *name;
    bool is_silent; /* it gives no reason */
    char reason[REASON_BYTES];
};

/* Adds to the plan's reason. */
__attribute__((format(printf, 2, 3))) void explain(struct plan *plan, const char *format, ...);

#endif
