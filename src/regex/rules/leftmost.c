/* The leftmost matches of a rule set. Each span's hits and ends give the rules windows, which are
 * decided in order of start. A window waits while a later hit might yet give another an earlier
 * start; the frontier is the first position of which that is so. */
#include "base/sort.h"
#include "regex/rules/confirm.h"
#include "regex/rules/follow.h"
#include "regex/rules/triggers.h"

enum {
    LONGEST_SINGLE_SPAN = 1024,
    FIRST_LEFTMOST_SPAN = 256,
    LEFTMOST_SPAN_GROWTH = 4,
    MOST_LEFTMOST_SPAN = 16 << 10
};

/* Past these the regex engine takes the rest: windows in hand, and one rule's work, as an attempt
 * counts it, for each byte of the text. A rule whose matches keep being overturned passes that. */
enum { MOST_WINDOWS = 16 << 10, FREE_RULE_WORK = 1 << 20, RULE_WORK_PER_BYTE = 256 };

#define HANDS_OVER TRAWL_ERROR_LIMIT

struct open_window {
    struct starts starts;
    size_t match_end; /* of the match at its first start, once that is known; else 0 */
    uint32_t rule;
};

struct leftmost_scan {
    struct search *search;
    size_t floor;         /* no start below it is left to decide */
    size_t far_floor;     /* no far-reaching rule that is yet to hit starts below it */
    size_t after_barrier; /* the last of the shared ones */
    size_t far_followed;  /* where their DFA last stopped */
    size_t most_work;
};

static size_t window_count(const struct rule_scan *scan) {
    return scan->windows.length / sizeof(struct open_window);
}

static trawl_status add_window(struct rule_scan *scan, uint32_t rule, struct starts starts) {
    struct progress *progress = &scan->progress[rule];
    struct open_window *windows = scan->windows.data;
    const size_t count = window_count(scan);
    progress->covered_to = starts.to;
    if (progress->last_window < count && windows[progress->last_window].rule == rule &&
        windows[progress->last_window].starts.to == starts.from) {
        windows[progress->last_window].starts.to = starts.to;
        return TRAWL_OK;
    }
    if (count >= MOST_WINDOWS + scan->set->count) {
        return HANDS_OVER;
    }
    if (!buffer_reserve(&scan->windows, scan->arena, sizeof *windows)) {
        return TRAWL_ERROR_MEMORY;
    }
    progress->last_window = (uint32_t)count;
    ((struct open_window *)scan->windows.data)[count] =
        (struct open_window){.starts = starts, .rule = rule};
    scan->windows.length += sizeof *windows;
    return TRAWL_OK;
}

static trawl_status take_hit(struct rule_scan *scan, const struct hit *hit) {
    const struct leftmost_scan *leftmost = scan->task;
    const uint32_t id = hit->trigger.rule;
    const struct set_rule *rule = &scan->set->rules[id];
    const size_t covered_to = max_size(progress_of(scan, id)->covered_to, leftmost->floor);
    if (hit->last_start < covered_to || (rule->is_anchored && covered_to > 0) ||
        !hit_may_match(scan, hit, rule->slack.longest)) {
        return TRAWL_OK;
    }
    const struct starts starts =
        whole_starts(scan, rule, core_starts(scan, hit, covered_to), covered_to);
    return starts.from < starts.to ? add_window(scan, id, starts) : TRAWL_OK;
}

static trawl_status take_end(struct rule_scan *scan, uint32_t id, size_t earliest, size_t end) {
    const struct set_rule *rule = &scan->set->rules[id];
    const size_t reach = rule->most_reach;
    const size_t from = max_size(max_size(earliest, progress_of(scan, id)->covered_to),
                                 reach < UNBOUNDED ? excess(end, reach) : 0);
    const size_t to = rule->is_anchored ? 1 : excess(end + 1, rule->least_lead);
    return from < to ? add_window(scan, id, (struct starts){from, to}) : TRAWL_OK;
}

static bool sort_windows(struct rule_scan *scan, size_t floor) {
    const size_t count = window_count(scan);
    const struct open_window *windows = scan->windows.data;
    size_t sorted = 1;
    while (sorted < count && windows[sorted - 1].starts.from <= windows[sorted].starts.from) {
        sorted++;
    }
    if (sorted >= count) {
        return true;
    }
    if (!buffer_reserve(&scan->spare, scan->arena, 2 * count * sizeof(uint64_t)) ||
        !buffer_reserve(&scan->joined, scan->arena, scan->windows.length)) {
        return false;
    }
    /* A key has the window's start above its index, and starts need no more bits than are left. */
    const unsigned index_bits = bits_to_index(count);
    uint64_t *keys = scan->spare.data;
    for (size_t i = 0; i < count; i++) {
        keys[i] = (uint64_t)excess(windows[i].starts.from, floor) << index_bits | i;
    }
    keys = merge_runs_of_keys(keys, keys + count, count);
    struct open_window *moved = scan->joined.data;
    for (size_t i = 0; i < count; i++) {
        moved[i] = windows[keys[i] & first_bits(index_bits)];
    }
    memcpy(scan->windows.data, moved, scan->windows.length);
    return true;
}

/* Moves the window's start to its first match below `bound`, or past what cannot match. */
static trawl_status narrow(struct rule_scan *scan, struct open_window *window, size_t bound) {
    const struct leftmost_scan *leftmost = scan->task;
    if (window->starts.from < leftmost->floor) {
        window->starts.from = leftmost->floor;
        window->match_end = 0;
    }
    const struct starts starts = {window->starts.from, min_size(window->starts.to, bound)};
    if (window->match_end > 0 || starts.from >= starts.to) {
        return TRAWL_OK;
    }
    struct rule_match match;
    const trawl_status status =
        confirm_leftmost(scan, window->rule, leftmost->search->goal, starts, &match);
    if (status != TRAWL_OK || match.is_undecided ||
        (scan->progress[window->rule].work += match.work) > leftmost->most_work) {
        return status != TRAWL_OK ? status : HANDS_OVER;
    }
    window->starts.from = min_size(match.start, starts.to);
    window->match_end = match.start != SIZE_MAX ? match.end : 0;
    return TRAWL_OK;
}

static bool beats(const struct open_window *window, const struct open_window *best,
                  enum goal goal) {
    return window->starts.from != best->starts.from ? window->starts.from < best->starts.from
           : goal == GOAL_LONGEST && window->match_end != best->match_end
               ? window->match_end > best->match_end
               : window->rule < best->rule;
}

/* The windows below `spent` are done with, and those from `opened` on untouched and in order. */
struct cursor {
    size_t spent, opened;
};

/* `best` is left with no match if none starts below the frontier. */
static trawl_status find_best(struct rule_scan *scan, struct cursor *cursor, size_t frontier,
                              struct open_window *best) {
    const struct leftmost_scan *leftmost = scan->task;
    struct open_window *windows = scan->windows.data;
    size_t bound = frontier;
    best->match_end = 0;
    for (size_t i = cursor->spent;
         i < window_count(scan) && (i < cursor->opened || windows[i].starts.from < bound); i++) {
        const trawl_status status = narrow(scan, &windows[i], bound);
        if (status != TRAWL_OK) {
            return status;
        }
        cursor->opened = max_size(cursor->opened, i + 1);
        if (windows[i].starts.from >= windows[i].starts.to) {
            windows[i] = windows[cursor->spent++];
        } else if (windows[i].match_end > 0 && windows[i].starts.from < bound &&
                   (best->match_end == 0 || beats(&windows[i], best, leftmost->search->goal))) {
            *best = windows[i];
            bound = best->starts.from + 1;
        }
    }
    return TRAWL_OK;
}

static trawl_status decide_below(struct rule_scan *scan, size_t frontier) {
    struct leftmost_scan *leftmost = scan->task;
    struct cursor cursor = {0};
    struct open_window best = {0};
    trawl_status status = sort_windows(scan, leftmost->floor) ? TRAWL_OK : TRAWL_ERROR_MEMORY;
    while (status == TRAWL_OK && (status = find_best(scan, &cursor, frontier, &best)) == TRAWL_OK &&
           best.match_end > 0) {
        leftmost->floor = best.match_end;
        status = search_report(leftmost->search, best.starts.from, best.match_end, best.rule);
    }
    if (status != TRAWL_OK) {
        return status;
    }
    leftmost->floor = max_size(leftmost->floor, frontier);
    struct open_window *windows = scan->windows.data;
    uint32_t kept = 0;
    for (size_t i = cursor.spent; i < window_count(scan); i++) {
        struct progress *progress = &scan->progress[windows[i].rule];
        progress->last_window =
            windows[i].starts.to == progress->covered_to ? kept : progress->last_window;
        windows[kept] = windows[i];
        kept += windows[kept].starts.from < windows[kept].starts.to;
    }
    scan->windows.length = kept * sizeof *windows;
    return TRAWL_OK;
}

/* A rule such as `(?s)A.*B` has no barrier, and would hold every match back to the text's end. Its
 * DFA shows whether it has started at all. Each reading of a stretch is twice as long as the last.
 */
static trawl_status follow_far_rules(struct rule_scan *scan, size_t to) {
    struct leftmost_scan *leftmost = scan->task;
    const struct rule_list far = scan->set->far_reaching;
    const size_t from = first_start(scan, max_size(leftmost->far_floor, leftmost->floor));
    struct each_walk each = {.dfa = borrow_dfa(scan), .walk = {.at = from, .fresh_at = from}};
    if (each.dfa == NULL || from + 2 * excess(leftmost->far_followed, from) >= to) {
        return each.dfa == NULL ? TRAWL_ERROR_MEMORY : TRAWL_OK;
    }
    const struct shortlist shortlist = shortlist_of(far.rules, far.count);
    each_walk_enter(
        &each, dfa_resume(each.dfa, scan->view.text, scan->view.length, from, &shortlist, NULL, 0));
    const trawl_status status = each_walk_to(scan, &each, to);
    leftmost->far_floor = each.walk.fresh_at;
    leftmost->far_followed = to;
    return status;
}

/* Moves the far floor on, if the leads that may end past the span all start within it. */
static void pass_far_leads(const struct rule_scan *scan, struct span span) {
    struct leftmost_scan *leftmost = scan->task;
    const struct rule_set *set = scan->set;
    const struct tier *tier = set->regex->tier;
    size_t least = span.to;
    for (size_t i = 0; i < set->far_reaching.count && least > span.from; i++) {
        const struct set_rule *rule = &set->rules[set->far_reaching.rules[i]];
        const size_t core = lead_start(rule->lead, tier, scan->view.text, span.from, span.to);
        least =
            min_size(least, stretch_start(&rule->slack, tier, scan->view.text, span.from, core));
    }
    leftmost->far_floor =
        least > span.from ? max_size(least, leftmost->far_floor) : leftmost->far_floor;
}

/* Narrows the windows until one has a match. */
static trawl_status find_waiting_match(struct rule_scan *scan, bool *is_found) {
    struct open_window *windows = scan->windows.data;
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < window_count(scan) && status == TRAWL_OK && !*is_found; i++) {
        status = narrow(scan, &windows[i], SIZE_MAX);
        *is_found = windows[i].match_end > 0;
    }
    return status;
}

/* `earliest` is the least start of a window that the groups can yet open. */
static trawl_status decide_span(struct rule_scan *scan, struct span span, size_t earliest) {
    struct leftmost_scan *leftmost = scan->task;
    const struct rule_set *set = scan->set;
    if (span.to > scan->view.length) {
        return decide_below(scan, span.to);
    }
    const size_t barrier = set->regex->tier->find_last_member(&set->shared_barriers,
                                                              scan->view.text, span.from, span.to);
    leftmost->after_barrier = barrier > span.from ? barrier : leftmost->after_barrier;
    pass_far_leads(scan, span);
    bool is_held_back = false;
    trawl_status status =
        leftmost->far_floor <= span.from ? find_waiting_match(scan, &is_held_back) : TRAWL_OK;
    status = status == TRAWL_OK && is_held_back ? follow_far_rules(scan, span.to) : status;
    const size_t near_floor =
        min_size(min_size(excess(span.to, set->near_reach), leftmost->after_barrier), earliest);
    return status == TRAWL_OK ? decide_below(scan, min_size(near_floor, leftmost->far_floor))
                              : status;
}

/* A loose anchor's one start would have to wait for a trigger anywhere in the text. */
static trawl_status open_loose_rules(struct rule_scan *scan) {
    const struct rule_list loose = scan->set->loose;
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < loose.count && status == TRAWL_OK; i++) {
        progress_of(scan, loose.rules[i]);
        status = add_window(scan, loose.rules[i], (struct starts){0, 1});
    }
    return status;
}

static trawl_status take_spans(struct rule_scan *scan) {
    const struct leftmost_scan *leftmost = scan->task;
    const size_t length = scan->view.length;
    struct group_reading groups = {
        .earliest = leftmost->floor, .wants_each = true, .take = take_end};
    const bool is_one_span = leftmost->floor == 0 && length < LONGEST_SINGLE_SPAN;
    trawl_status status = leftmost->floor == 0 && !is_one_span ? open_loose_rules(scan) : TRAWL_OK;
    for (size_t from = leftmost->floor,
                bytes = is_one_span ? LONGEST_SINGLE_SPAN : FIRST_LEFTMOST_SPAN;
         from <= length && status == TRAWL_OK; from = groups.span.to,
                bytes = min_size(LEFTMOST_SPAN_GROWTH * bytes, MOST_LEFTMOST_SPAN)) {
        groups.span = span_from(scan, from, bytes);
        status = follow_groups(scan, &groups);
        swap_carries(scan);
        status =
            status == TRAWL_OK ? find_hits(scan, text_of(scan), groups.span, take_hit) : status;
        status = status == TRAWL_OK ? decide_span(scan, groups.span, groups.earliest) : status;
    }
    return status;
}

trawl_status rules_scan_leftmost(const struct rule_set *set, struct search *search, size_t to) {
    struct leftmost_scan leftmost = {
        .search = search,
        .most_work = FREE_RULE_WORK + RULE_WORK_PER_BYTE * (search->length - search->position)};
    struct rule_scan *scan = rule_scan_borrow(set, &leftmost);
    if (scan == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    begin_text(scan, search->text, search->length);
    scan->windows.length = 0;
    leftmost.floor = leftmost.far_floor = first_start(scan, search->position);
    const trawl_status status = rule_scan_return(scan, take_spans(scan));
    search->position = status == HANDS_OVER ? leftmost.floor : to;
    return status == HANDS_OVER ? engine_scan(&set->regex->engine, search, to) : status;
}
