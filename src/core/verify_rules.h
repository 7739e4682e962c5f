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

/* The same for first ends. Only those that the reference confirms are passed on. */
struct first_ends_check {
    trawl_on_match on_match;
    void *user;
    const trawl_matcher *matcher;
    struct arena arena;
    uint8_t *is_listed;    /* by pattern */
    trawl_match *expected; /* in order */
    size_t count, compared;
    trawl_status failure;
};

trawl_status first_ends_check_open(struct first_ends_check *check, const trawl_matcher *matcher,
                                   const uint8_t *text, size_t length);

int first_ends_check_take(const trawl_match *match, void *user);

trawl_status first_ends_check_close(struct first_ends_check *check, trawl_status status);

trawl_status verify_classify(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                             const trawl_match *match, const trawl_span *groups, size_t count);

#endif
