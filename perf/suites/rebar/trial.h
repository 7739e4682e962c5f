/* A trial is one case, and each engine's attempt at it. An attempt is a benchmark of the harness,
 * named rebar/CASE/ENGINE, and does nothing unless the filter selects it or Trawl's count needs it.
 * Trawl is timed only once its count is found right. */
#ifndef TRAWL_PERF_SUITES_REBAR_TRIAL_H
#define TRAWL_PERF_SUITES_REBAR_TRIAL_H

#include "harness/harness.h"
#include "suites/rebar/engine.h"

enum { OURS = 0, MOST_ENGINES = 5 };

/* Trawl, the installed peers, libhs, and NULL. */
extern const struct rebar_engine *const rebar_engines[MOST_ENGINES + 1];

enum outcome {
    OUTCOME_UNTRIED,
    OUTCOME_COUNTED,
    OUTCOME_REFUSED, /* it could not be built */
    OUTCOME_FAILED,  /* a search returned an error */
    OUTCOME_WRONG    /* only the counts of Trawl and libhs are judged */
};

struct attempt {
    struct harness_case timing; /* first, so that the harness's pointer is one to the attempt */
    struct trial *trial;
    const struct rebar_engine *engine; /* NULL if it does not take part */
    void *state;
    enum outcome outcome;
    const char *error; /* or NULL */
    size_t count;
    double seconds; /* for one run, in the fastest batch; 0 if it was not timed */
};

struct trial {
    const struct rebar_case *rebar_case;
    struct buffer texts;                   /* of slices: the haystack, or its lines */
    struct attempt attempts[MOST_ENGINES]; /* in the order of rebar_engines */
    bool is_selected;
    size_t right_count;
    const char *authority; /* who gave that count, or NULL if nobody could */
    struct trial *next;
};

static inline bool is_ours(const struct rebar_engine *engine) {
    return engine == &rebar_trawl || (engine != NULL && engine->stands_in_for != NULL);
}

/* Registers the attempts with the harness. */
struct trial *trial_new(const struct rebar_case *rebar_case);

#endif
