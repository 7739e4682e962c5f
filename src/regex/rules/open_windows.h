/* The windows in which leftmost matches may start, and the choice among them. They are decided in
 * order of start, and each only as far as it could beat the best match so far. */
#ifndef TRAWL_REGEX_RULES_OPEN_WINDOWS_H
#define TRAWL_REGEX_RULES_OPEN_WINDOWS_H

#include "regex/rules/scan.h"

/* The scan's task. The windows are in the scan's buffer. */
struct leftmost_scan {
    struct search *search;
    size_t floor;     /* no start below it is left to decide */
    size_t most_work; /* of one rule, as an attempt counts it */
    bool is_blocked;  /* the match at the floor depends on text that a stream has yet to get */
};

/* These return HANDS_OVER if the windows are too many, or have cost too much. */

/* The rule has progress, and these starts follow those that it has covered. */
trawl_status open_window(struct rule_scan *scan, uint32_t rule, struct starts starts);

/* Reports the matches that start below the frontier, and moves the floor. */
trawl_status decide_below(struct rule_scan *scan, size_t frontier);

/* Whether some window has a match that waits for the frontier. */
trawl_status find_waiting_match(struct rule_scan *scan, bool *is_found);

#endif
