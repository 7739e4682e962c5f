/* Verify mode for the calls that ask which patterns match. */
#ifndef TRAWL_CORE_VERIFY_RULES_H
#define TRAWL_CORE_VERIFY_RULES_H

#include "core/matcher.h"
#include "regex/rules/rule_set.h"

/* Stands between an engine and whatever takes its list, which are set before it is opened. */
struct which_check {
    rules_taker *take;
    void *user;
    const trawl_matcher *matcher;
    struct arena arena;
    uint8_t *finders; /* by pattern, a bit for each side that has found it */
};

/* It must be closed even if this fails. */
trawl_status which_check_open(struct which_check *check, const trawl_matcher *matcher,
                              const uint8_t *text, size_t length);

rules_taker which_check_take;

/* Passes on an error, and else says whether the engine and the reference agreed. */
trawl_status which_check_close(struct which_check *check, trawl_status status);

trawl_status verify_classify(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                             const trawl_match *match, const trawl_span *groups, size_t count);

#endif
