/* Finds the triggers in a text, and works out where the rule of each hit may start. */
#ifndef TRAWL_REGEX_RULES_TRIGGERS_H
#define TRAWL_REGEX_RULES_TRIGGERS_H

#include "regex/rules/scan.h"

struct hit {
    struct trigger trigger;
    size_t start, end;
    size_t last_start; /* a run's hit stands for several in a row */
};

/* Anything but TRAWL_OK ends the search. */
typedef trawl_status hit_taker(struct rule_scan *scan, const struct hit *hit);

/* The hits that end in a span of the text. Those of one rule come in order of end. */
trawl_status find_hits(struct rule_scan *scan, struct text text, struct span span, hit_taker *take);

/* The starts of its core that a hit adds to those that its rule has covered. It may leave out
 * starts that cannot match. */
static inline struct starts core_starts(const struct rule_scan *scan, const struct hit *hit,
                                        size_t covered_to) {
    const struct set_rule *rule = &scan->set->rules[hit->trigger.rule];
    struct starts starts = {
        max_size(rule->most_reach < UNBOUNDED ? excess(hit->end, rule->most_reach) : 0, covered_to),
        excess(hit->last_start + 1, rule->least_lead)};
    if (rule->least_lead < rule->most_lead && starts.from < starts.to) {
        starts.from =
            lead_start(rule->lead, scan->set->regex->tier, scan->view.text, starts.from, hit->end);
    }
    starts.to = rule->is_anchored && !rule->is_loose ? min_size(starts.to, 1) : starts.to;
    return starts;
}

/* The starts of a rule's matches, from `floor` on, whose cores have those starts. */
static inline struct starts whole_starts(const struct rule_scan *scan, const struct set_rule *rule,
                                         struct starts starts, size_t floor) {
    return rule->is_loose ? (struct starts){floor, 1}
                          : (struct starts){stretch_start(&rule->slack, scan->set->regex->tier,
                                                          scan->view.text, floor, starts.from),
                                            starts.to};
}

bool check_tail(struct rule_scan *scan, const struct hit *hit);

/* False only if no match holds the hit. Trying the rest of its rule from the hit is quicker than
 * trying several starts. With one start it is tried only if the caller `insists`. */
static inline bool hit_may_match(struct rule_scan *scan, const struct hit *hit, bool insists) {
    const struct set_rule *rule = &scan->set->rules[hit->trigger.rule];
    return hit->trigger.tail == NO_TAIL ||
           (!insists && rule->most_reach == rule->least_lead + (hit->end - hit->start)) ||
           check_tail(scan, hit);
}

#endif
