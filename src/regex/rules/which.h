/* Finds which rules match a text. Once a rule has, it costs nothing more. */
#ifndef TRAWL_REGEX_RULES_WHICH_H
#define TRAWL_REGEX_RULES_WHICH_H

#include "regex/rules/triggers.h"

/* The scan's task, or the first member of it. */
struct question {
    size_t enough;       /* it may stop once so many have matched */
    bool wants_lowest;   /* so the rules after one that has matched need not be tried */
    bool only_lists;     /* it lists as matched those that may, if their steps are to run anyway */
    uint32_t first_idle; /* the rules from this one on are passed over */
    /* Unless it is NULL, it is called with the end of each span but the last, and may stop. */
    trawl_status (*after_span)(struct rule_scan *scan, size_t to);
};

/* Fills the scan's matched rules, in no order. No match of one's core starts before the
 * `first_start` of its progress. */
trawl_status answer_which(struct rule_scan *scan);

/* Its part for one hit. Returns TRAWL_STOPPED once enough have matched. */
hit_taker confirm_hit;

#endif
