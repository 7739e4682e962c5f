/* A walk of the DFA that tells each rule that ends, and goes on. */
#ifndef TRAWL_REGEX_RULES_EACH_WALK_H
#define TRAWL_REGEX_RULES_EACH_WALK_H

#include "regex/rules/scan.h"

/* No match that ends here starts before `earliest`. It must not use the DFA. Anything but TRAWL_OK
 * ends the reading. */
typedef trawl_status end_taker(struct rule_scan *scan, uint32_t rule, size_t earliest, size_t end);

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

enum { MOST_LANES = 4 };

/* Takes two or more walks on from one position, side by side, as far as the cache has all their
 * steps. A large DFA waits on memory at each step, and these wait together. They are for first ends
 * only. */
trawl_status each_walk_together(struct rule_scan *scan, struct each_walk *walks, size_t count,
                                size_t to);

/* Adds the walk's threads to the scan's next carry, unless the text has ended. */
trawl_status each_walk_carry(struct rule_scan *scan, const struct each_walk *each, uint32_t owner);

#endif
