/* Every end of every rule, a span at a time. The span's hits give the rules their windows. Then
 * each rule that has a window or a thread runs over the span alone, and their ends are merged. */
#ifndef TRAWL_REGEX_RULES_ENDS_H
#define TRAWL_REGEX_RULES_ENDS_H

#include "regex/rules/scan.h"

/* Reports the ends from `span.from` up to `span.to` in the scan's text, whose first byte has the
 * offset `base`. The scan's carry goes from the one position to the other. */
trawl_status report_ends(struct rule_scan *scan, struct span span, uint64_t base,
                         struct search *search);

#endif
