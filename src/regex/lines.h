/* Finds the lines that hold a match. */
#ifndef TRAWL_REGEX_LINES_H
#define TRAWL_REGEX_LINES_H

#include "regex/scratch.h"

/* As an engine's scan with GOAL_LINES, over whole lines. It reports a place in each line, with no
 * length. */
trawl_status lines_scan(const struct regex *regex, struct scratch *scratch, struct search *search,
                        size_t to);

#endif
