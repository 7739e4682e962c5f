/* The frontier of a scan: the least start of a match whose trigger has not been read yet. No
 * leftmost match past it can be reported, and a stream that gives starts must hold the text from
 * there on. */
#ifndef TRAWL_REGEX_RULES_FRONTIER_H
#define TRAWL_REGEX_RULES_FRONTIER_H

#include "regex/rules/scan.h"

/* It is kept for the far-reaching rules. That of the others is a few bytes back. */
struct frontier {
    size_t far;
    size_t followed_to; /* where their DFA last stopped */
};

/* Moves it on if their leads show that they start within the span. Returns whether they do. */
bool frontier_pass_leads(struct frontier *frontier, const struct rule_scan *scan, struct span span);

/* Moves it on by their DFA, which is exact but slow, over the starts from `floor` up to `to`. */
trawl_status frontier_follow(struct frontier *frontier, struct rule_scan *scan, size_t floor,
                             size_t to);

/* That of all the rules with triggers, once the hits that end below `to` are known. */
size_t frontier_at(const struct frontier *frontier, const struct rule_scan *scan, size_t to);

#endif
