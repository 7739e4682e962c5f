/* The leftmost matches of a rule set. Each span's hits and ends give the rules windows, and those
 * that lie before the frontier are then decided. */
#include "regex/rules/follow.h"
#include "regex/rules/frontier.h"
#include "regex/rules/open_windows.h"
#include "regex/rules/triggers.h"

/* Spans grow, so that finding one match does not pay for the text beyond it. */
enum {
    LONGEST_SINGLE_SPAN = 1024,
    FIRST_LEFTMOST_SPAN = 256,
    LEFTMOST_SPAN_GROWTH = 4,
    MOST_LEFTMOST_SPAN = 16 << 10
};

/* One rule's work, as an attempt counts it. A rule whose matches keep being overturned passes it.
 */
enum { FREE_RULE_WORK = 1 << 20, RULE_WORK_PER_BYTE = 256 };

static trawl_status take_hit(struct rule_scan *scan, const struct hit *hit) {
    const struct leftmost_scan *leftmost = scan->task;
    const uint32_t id = hit->trigger.rule;
    const struct set_rule *rule = &scan->set->rules[id];
    const size_t covered_to = max_size(progress_of(scan, id)->covered_to, leftmost->floor);
    if (hit->last_start < covered_to || (rule->is_anchored && covered_to > 0) ||
        !hit_may_match(scan, hit, rule->slack.longest > 0)) {
        return TRAWL_OK;
    }
    const struct starts starts =
        whole_starts(scan, rule, core_starts(scan, hit, covered_to), covered_to);
    return starts.from < starts.to ? open_window(scan, id, starts) : TRAWL_OK;
}

static trawl_status take_end(struct rule_scan *scan, uint32_t id, size_t earliest, size_t end) {
    const struct set_rule *rule = &scan->set->rules[id];
    const size_t reach = rule->most_reach;
    const size_t from = max_size(max_size(earliest, progress_of(scan, id)->covered_to),
                                 reach < UNBOUNDED ? excess(end, reach) : 0);
    const size_t to = rule->is_anchored ? 1 : excess(end + 1, rule->least_lead);
    return from < to ? open_window(scan, id, (struct starts){from, to}) : TRAWL_OK;
}

/* A loose anchor's one start would have to wait for a trigger anywhere in the text. */
static trawl_status open_loose_rules(struct rule_scan *scan) {
    const struct rule_list loose = scan->set->loose;
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < loose.count && status == TRAWL_OK; i++) {
        progress_of(scan, loose.rules[i]);
        status = open_window(scan, loose.rules[i], (struct starts){0, 1});
    }
    return status;
}

/* `earliest` is the least start of a window that the groups can yet open. */
static trawl_status decide_span(struct rule_scan *scan, struct frontier *frontier, struct span span,
                                size_t earliest) {
    const struct leftmost_scan *leftmost = scan->task;
    if (span.to > scan->view.length) {
        return decide_below(scan, span.to);
    }
    trawl_status status = TRAWL_OK;
    if (!frontier_pass_leads(frontier, scan, span)) {
        bool is_worth_it = scan->is_partial;
        status = find_waiting_match(scan, &is_worth_it);
        status = status == TRAWL_OK && is_worth_it
                     ? frontier_follow(frontier, scan, leftmost->floor, span.to)
                     : status;
    }
    return status == TRAWL_OK
               ? decide_below(scan, min_size(frontier_at(frontier, scan, span.to), earliest))
               : status;
}

static trawl_status take_spans(struct rule_scan *scan, size_t limit) {
    const struct leftmost_scan *leftmost = scan->task;
    const size_t first = leftmost->floor;
    struct frontier frontier = {.far = first};
    struct group_reading groups = {.earliest = first, .take = take_end};
    const bool is_one_span = first == 0 && limit <= LONGEST_SINGLE_SPAN && !scan->is_partial;
    size_t bytes = scan->is_partial || is_one_span ? MOST_LEFTMOST_SPAN : FIRST_LEFTMOST_SPAN;
    trawl_status status = first == 0 && !is_one_span ? open_loose_rules(scan) : TRAWL_OK;
    for (size_t from = first; from < limit && status == TRAWL_OK && !leftmost->is_blocked;
         from = groups.span.to,
                bytes = min_size(LEFTMOST_SPAN_GROWTH * bytes, MOST_LEFTMOST_SPAN)) {
        groups.span = (struct span){from, min_size(span_from(scan, from, bytes).to, limit)};
        status = follow_groups(scan, &groups);
        swap_carries(scan);
        status =
            status == TRAWL_OK ? find_hits(scan, text_of(scan), groups.span, take_hit) : status;
        status = status == TRAWL_OK ? decide_span(scan, &frontier, groups.span, groups.earliest)
                                    : status;
    }
    return status;
}

trawl_status rules_advance_leftmost(const struct rule_set *set, struct search *search, size_t limit,
                                    bool *has_waiting_match) {
    struct leftmost_scan leftmost = {
        .search = search,
        .most_work = FREE_RULE_WORK + RULE_WORK_PER_BYTE * (search->length - search->position)};
    struct rule_scan *scan = rule_scan_borrow(set, &leftmost);
    if (scan == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    begin_text(scan, search->text, search->length);
    scan->is_partial = limit <= search->length;
    scan->windows.length = 0;
    leftmost.floor = first_start(scan, search->position);
    trawl_status status = take_spans(scan, limit);
    if (status == TRAWL_OK && has_waiting_match != NULL && !leftmost.is_blocked) {
        status = find_waiting_match(scan, has_waiting_match);
    }
    search->position = leftmost.floor;
    return rule_scan_return(scan, status);
}

trawl_status rules_scan_leftmost(const struct rule_set *set, struct search *search, size_t to) {
    const trawl_status status = rules_advance_leftmost(set, search, to, NULL);
    return status == HANDS_OVER ? engine_scan(&set->regex->engine, search, to) : status;
}
