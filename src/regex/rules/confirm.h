/* Decides one rule in a window of starts. Its steps try first, since they need no cache and take
 * runs and strings a word at a time. Where they overspend, an automaton decides. */
#ifndef TRAWL_REGEX_RULES_CONFIRM_H
#define TRAWL_REGEX_RULES_CONFIRM_H

#include "regex/rules/scan.h"

/* Adds the rule to the scan's matched ones if its core matches from one of the starts, and marks
 * it decided if later windows need no trying. */
trawl_status confirm_any(struct rule_scan *scan, uint32_t id, struct starts starts);

/* The first end of a regular rule's matches from those starts, or SIZE_MAX. */
trawl_status find_first_end(struct rule_scan *scan, uint32_t id, struct starts starts, size_t *end);

/* The same, given what the scan has `found` of a rule that matches. */
trawl_status find_earlier_end(struct rule_scan *scan, uint32_t id, struct extent found,
                              size_t *end);

/* The leftmost start from `floor` on of a regular rule's match that has this end, where its length
 * varies so little that this needs no DFA. Otherwise SIZE_MAX. */
size_t find_near_start(struct rule_scan *scan, uint32_t id, size_t floor, size_t end);

struct rule_match {
    size_t start, end; /* the start is SIZE_MAX if there is none */
    size_t work;       /* that finding it took, as an attempt counts it */
    bool is_blocked;   /* it takes more of a stream to tell; none starts before `start` */
    bool is_undecided; /* the rule is irregular, and its steps have given up */
};

/* The rule's leftmost match from one of the starts, for a leftmost goal. */
trawl_status confirm_leftmost(struct rule_scan *scan, uint32_t id, enum goal goal,
                              struct starts starts, struct rule_match *match);

static inline void note_matched(struct rule_scan *scan, uint32_t id, struct extent found) {
    scan->progress[id].is_decided = true;
    scan->found[scan->matched_count] = found;
    scan->matched[scan->matched_count++] = id;
}

#endif
