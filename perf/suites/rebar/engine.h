/* A regex engine as the rebar cases see it: a way to build, and a counter for each task. The
 * counter is chosen before the clock starts, so that a text of a few bytes times only the call. */
#ifndef TRAWL_PERF_SUITES_REBAR_ENGINE_H
#define TRAWL_PERF_SUITES_REBAR_ENGINE_H

#include "harness/contender.h"
#include "suites/rebar/case.h"

struct rebar_engine {
    const char *name;
    /* Returns the state for the counters, or NULL if it refuses the case. Then, or if a counter
     * fails later, it may store a printable reason in `*error`, which outlives the state. */
    void *(*build)(const struct rebar_case *rebar_case, const char **error);
    void (*release)(void *state);
    counter *counters[TASK_KINDS]; /* NULL for a task that it cannot do */
    bool counts_every_end;         /* also for the tasks that count matches without overlaps */
    /* NULL but for libhs, which is no peer: it runs where this one does, and races it alone. */
    const struct rebar_engine *stands_in_for;
};

extern const struct rebar_engine rebar_trawl;
/* Each of these is defined only where its library is installed. */
extern const struct rebar_engine rebar_hyperscan, rebar_libhs, rebar_pcre2, rebar_re2;

static inline size_t count_set_groups(const trawl_span *groups, size_t count) {
    size_t set = 0;
    for (size_t i = 0; i < count; i++) {
        set += groups[i].start != TRAWL_UNSET;
    }
    return set;
}

#endif
