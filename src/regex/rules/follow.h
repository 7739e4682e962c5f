/* Runs automata over a span, for the ends of their rules' matches. All of it is linear, and so is
 * also what decides a rule whose steps have given up. */
#ifndef TRAWL_REGEX_RULES_FOLLOW_H
#define TRAWL_REGEX_RULES_FOLLOW_H

#include "regex/rules/carry.h"
#include "regex/rules/each_walk.h"

/* One of a rule's windows. They ascend, and do not overlap. */
struct chained_starts {
    struct starts starts;
    uint32_t next; /* or NO_WINDOW */
};

/* One rule's course over a span. Its windows may lie before the span, and ends there are passed
 * over. The threads that outlive the span are added to the scan's next carry. */
struct course {
    uint32_t rule;
    struct span span;
    const struct chained_starts *windows;
    uint32_t first_window;
    const struct record *carried; /* or NULL */
    end_taker *take;
};

/* The rule has a trigger, and is regular. */
trawl_status follow_rule(struct rule_scan *scan, const struct course *course);

/* A reading of the rules without triggers. */
struct group_reading {
    struct span span;
    size_t earliest; /* no carried thread started before it; it is moved on for the next span */
    end_taker *take;
    /* NULL if every end is wanted. Otherwise `take` gives a rule progress and needs no more of its
     * ends, and this may be given an anchored rule that is left to the caller to decide. */
    void (*take_candidate)(struct rule_scan *scan, uint32_t rule);
};

/* Takes their threads from the scan's carry, and adds them to its next. */
trawl_status follow_groups(struct rule_scan *scan, struct group_reading *reading);

static inline void swap_carries(struct rule_scan *scan) {
    const struct buffer spent = scan->carry;
    scan->carry = scan->next_carry;
    scan->next_carry = spent;
    scan->next_carry.length = 0;
}

#endif
