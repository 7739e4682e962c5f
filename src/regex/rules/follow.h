/* Runs automata over a span, for the ends of their rules' matches. All of it is linear, and so is
 * also what decides a rule whose steps have given up. */
#ifndef TRAWL_REGEX_RULES_FOLLOW_H
#define TRAWL_REGEX_RULES_FOLLOW_H

#include "regex/rules/carry.h"
#include "regex/rules/scan.h"

/* No match that ends here starts before `earliest`. It must not use the DFA. Anything but TRAWL_OK
 * ends the reading. */
typedef trawl_status end_taker(struct rule_scan *scan, uint32_t rule, size_t earliest, size_t end);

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
    bool wants_each; /* or else the taker gives a rule progress, and needs no more of its ends */
    end_taker *take;
};

/* Takes their threads from the scan's carry, and adds them to its next. */
trawl_status follow_groups(struct rule_scan *scan, struct group_reading *reading);

/* ---- For those two. ---- */

/* A walk of DFA_EACH, which goes on after each match. */
struct each_walk {
    struct dfa *dfa;
    struct walk walk;
    /* Unless it is 0, only first ends matter: the walk passes over states that this visit has met,
     * and is over once so many of the scan's rules have progress. */
    size_t enough_touched;
    end_taker *take; /* NULL to pass over all ends */
};

/* Sets the walk's state to one that the DFA has just given. */
void each_walk_enter(struct each_walk *each, uint32_t state);

/* Starts no more threads. */
trawl_status each_walk_close(struct each_walk *each);

/* Reads the symbols that start below `to`, or until the walk is over. */
trawl_status each_walk_to(struct rule_scan *scan, struct each_walk *each, size_t to);

/* Adds the walk's threads to the scan's next carry, unless the text has ended. */
trawl_status each_walk_carry(struct rule_scan *scan, const struct each_walk *each, uint32_t owner);

static inline void swap_carries(struct rule_scan *scan) {
    const struct buffer spent = scan->carry;
    scan->carry = scan->next_carry;
    scan->next_carry = spent;
    scan->next_carry.length = 0;
}

#endif
