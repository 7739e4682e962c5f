/* The parts of the planner for regexes. */
#ifndef TRAWL_PLAN_REGEX_PARTS_H
#define TRAWL_PLAN_REGEX_PARTS_H

#include "plan/request.h"

#define SWITCHED_OFF "it is switched off"

struct regex_planner {
    struct plan *plan;
    const struct plan_request *request;
    struct regex *regex;
    struct forest forest; /* in the matcher's arena; it notes if memory runs out */
    unsigned without;     /* a set of regex_feature */
};

static inline bool may_use(const struct regex_planner *planner, enum regex_feature feature) {
    return !(planner->without & feature);
}

/* Each of these returns NULL if it has set the regex up for its strategy, and else the reason why
 * not, in a user's words. */
const char *plan_runs(struct regex_planner *planner);
const char *plan_word_list(struct regex_planner *planner);

/* Chooses the filters that go before the DFA. Unless that is the main strategy, it serves only such
 * scans as another cannot, and they are neither looked for with care nor explained. */
void plan_prefilter(struct regex_planner *planner, bool is_main);

#endif
