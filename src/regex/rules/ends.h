/* Every end of every rule, a span at a time. The span's hits give the rules their windows. Then
 * each rule that has a window or a thread runs over the span alone, and their ends are merged. */
#ifndef TRAWL_REGEX_RULES_ENDS_H
#define TRAWL_REGEX_RULES_ENDS_H

#include "regex/rules/scan.h"

/* Reports the ends from `span.from` up to `span.to` in the scan's text, whose first byte has the
 * offset `base`. The scan's carry goes from the one position to the other. */
trawl_status report_ends(struct rule_scan *scan, struct span span, uint64_t base,
                         struct search *search);

/* Matches come in order of end and then of pattern. Those before this one have been reported. */
struct next_match {
    uint64_t end;
    uint32_t pattern;
};

/* Reports the matches that end below `limit`, with their starts, which are from the search's
 * position on. Moves that position to the first start of a match that may end later. It may return
 * HANDS_OVER. Unless `early` is NULL, it lists the sure ends from `limit` on. */
trawl_status rules_advance_all(const struct rule_set *set, struct search *search, size_t limit,
                               struct next_match *next, struct early *early);

/* Stands between the regex engine and a callback, and drops what has been reported already. */
struct remainder {
    struct next_match next;
    trawl_on_match on_match;
    void *user;
};

int report_remainder(const trawl_match *match, void *remainder);

#endif
