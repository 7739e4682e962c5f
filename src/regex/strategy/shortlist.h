/* Tries the few rules that a line's literals have named, each alone, by backtracking.
 *
 * A DFA for a large set has a row for every byte of every rule, and waits on memory at each. A
 * rule's steps compare eight bytes at a time. Where they cannot decide cheaply, the DFA does. */
#ifndef TRAWL_REGEX_STRATEGY_SHORTLIST_H
#define TRAWL_REGEX_STRATEGY_SHORTLIST_H

#include "regex/regex.h"

/* Finds the window's leftmost-first match. By lines it finds any match instead, and gives up if two
 * rules have one. It adds the bytes that it read to `*work`. */
enum verdict try_shortlist(const struct regex *regex, const struct search *search,
                           struct window window, trawl_match *match, size_t *work);

#endif
