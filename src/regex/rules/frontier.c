#include "regex/rules/frontier.h"

#include "regex/rules/follow.h"

bool frontier_pass_leads(struct frontier *frontier, const struct rule_scan *scan,
                         struct span span) {
    const struct rule_set *set = scan->set;
    const struct tier *tier = set->regex->tier;
    const uint8_t *text = scan->view.text;
    size_t least = tier->find_last_member(&set->far_barriers, text, span.from, span.to);
    for (size_t i = 0; i < set->line_crossing.count && least > span.from; i++) {
        const struct set_rule *rule = &set->rules[set->line_crossing.rules[i]];
        const size_t core = lead_start(rule->lead, tier, text, span.from, span.to);
        least = min_size(least, stretch_start(&rule->slack, tier, text, span.from, core));
    }
    frontier->far = least > span.from ? max_size(least, frontier->far) : frontier->far;
    return least > span.from;
}

/* `(?s)A.*B` has no barrier, but may not have started at all. Each reading of a stretch is twice as
 * long as the last, so this is linear. */
trawl_status frontier_follow(struct frontier *frontier, struct rule_scan *scan, size_t floor,
                             size_t to) {
    const struct rule_list far = scan->set->far_reaching;
    const size_t from = first_start(scan, max_size(frontier->far, floor));
    if (far.count == 0 || from + 2 * excess(frontier->followed_to, from) >= to) {
        return TRAWL_OK;
    }
    struct each_walk each = {.dfa = borrow_dfa(scan), .walk = {.at = from, .fresh_at = from}};
    if (each.dfa == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    const struct shortlist shortlist = shortlist_of(far.rules, far.count);
    each_walk_enter(
        &each, dfa_resume(each.dfa, scan->view.text, scan->view.length, from, &shortlist, NULL, 0));
    const trawl_status status = each_walk_to(scan, &each, to);
    *frontier = (struct frontier){.far = each.walk.fresh_at, .followed_to = to};
    return status;
}

size_t frontier_at(const struct frontier *frontier, const struct rule_scan *scan, size_t to) {
    const struct rule_set *set = scan->set;
    return min_size(frontier->far,
                    stretch_start(&set->near_leads, set->regex->tier, scan->view.text, 0, to));
}
