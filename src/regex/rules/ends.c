#include "regex/rules/ends.h"

#include "base/sort.h"
#include "regex/rules/confirm.h"
#include "regex/rules/early_ends.h"
#include "regex/rules/follow.h"
#include "regex/rules/frontier.h"
#include "regex/rules/triggers.h"

/* A span that has too many windows or ends is taken again, shorter, so memory stays bounded. */
enum { FIRST_ENDS_SPAN = 4096, MOST_ENDS_SPAN = 32 << 10, SPAN_CUT = 8, MOST_LISTED = 8192 };

/* Looking for starts may read each byte so many times, and so many more bytes. */
enum { MOST_BACKWARD_READINGS = 64, FREE_BACKWARD_BYTES = 64 << 10 };

struct end_scan {
    struct span span;
    size_t room; /* for windows, and for ends */
    struct search *search;
    size_t read_backward;
    size_t floor;            /* no match starts before it */
    size_t groups_earliest;  /* as in a group_reading */
    struct next_match *next; /* NULL if no starts are wanted */
};

static trawl_status add_window(struct rule_scan *scan, struct progress *progress,
                               struct starts starts) {
    const struct end_scan *ends = scan->task;
    const size_t count = scan->windows.length / sizeof(struct chained_starts);
    struct chained_starts *windows = scan->windows.data;
    if (starts.from >= starts.to) {
        return TRAWL_OK;
    }
    progress->covered_to = starts.to;
    if (progress->last_window == NO_WINDOW) {
        progress->first_window = (uint32_t)count;
    } else if (windows[progress->last_window].starts.to == starts.from) {
        windows[progress->last_window].starts.to = starts.to;
        return TRAWL_OK;
    } else {
        windows[progress->last_window].next = (uint32_t)count;
    }
    progress->last_window = (uint32_t)count;
    const struct chained_starts window = {starts, NO_WINDOW};
    return count == ends->room ? TRAWL_STOPPED
           : buffer_append(&scan->windows, scan->arena, &window, sizeof window)
               ? TRAWL_OK
               : TRAWL_ERROR_MEMORY;
}

/* The least start that a hit past a position may give a window. */
static size_t oldest_start(const struct rule_scan *scan, size_t at) {
    const struct end_scan *ends = scan->task;
    return max_size(excess(at, scan->set->history), ends->floor);
}

static trawl_status take_hit(struct rule_scan *scan, const struct hit *hit) {
    const struct end_scan *ends = scan->task;
    if (!hit_may_match(scan, hit, scan->set->rules[hit->trigger.rule].is_slow_to_fail)) {
        return TRAWL_OK;
    }
    struct progress *progress = progress_of(scan, hit->trigger.rule);
    const size_t floor = max_size(progress->covered_to, oldest_start(scan, ends->span.from));
    return add_window(scan, progress, core_starts(scan, hit, floor));
}

/* A lead that is longer than the history cannot wait for its trigger, so its rule starts now. That
 * takes a long line. */
static trawl_status start_long_leads(struct rule_scan *scan, struct span span) {
    const struct rule_set *set = scan->set;
    const struct tier *tier = set->regex->tier;
    const uint8_t *text = scan->view.text;
    const struct starts dropped = {oldest_start(scan, span.from), oldest_start(scan, span.to)};
    if (set->long_leads.count == 0 || span.to > scan->view.length || dropped.from == dropped.to ||
        tier->find_last_member(&set->far_barriers, text, dropped.to, span.to) > dropped.to) {
        return TRAWL_OK;
    }
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < set->long_leads.count && status == TRAWL_OK; i++) {
        const uint32_t rule = set->long_leads.rules[i];
        const size_t from = lead_start(set->rules[rule].lead, tier, text, dropped.from, span.to);
        if (from < dropped.to) {
            struct progress *progress = progress_of(scan, rule);
            status = add_window(scan, progress,
                                (struct starts){max_size(from, progress->covered_to), dropped.to});
        }
    }
    return status;
}

/* An end's key has its offset in the span above its rule. */
static trawl_status add_end(struct rule_scan *scan, uint32_t rule, size_t earliest, size_t end) {
    const struct end_scan *ends = scan->task;
    struct buffer *keys = &scan->ends;
    const size_t count = keys->length / sizeof(uint64_t);
    (void)earliest;
    if (count == ends->room) {
        return TRAWL_STOPPED;
    }
    if (keys->length == keys->capacity && !buffer_reserve(keys, scan->arena, sizeof(uint64_t))) {
        return TRAWL_ERROR_MEMORY;
    }
    ((uint64_t *)keys->data)[count] = (uint64_t)(end - ends->span.from) << 32 | rule;
    keys->length += sizeof(uint64_t);
    return TRAWL_OK;
}

/* Returns TRAWL_STOPPED if there is no room. */
static trawl_status gather_ends(struct rule_scan *scan, struct span span) {
    const struct record *record = NULL;
    begin_round(scan);
    scan->windows.length = scan->ends.length = scan->next_carry.length = 0;
    for (size_t at = 0; (record = record_at(&scan->carry, at)) != NULL;
         at += record_bytes(record)) {
        if (record->owner < OF_FLOATING) {
            progress_of(scan, record->owner)->carried = (uint32_t)at + 1;
        }
    }
    trawl_status status = find_hits(scan, text_of(scan), span, take_hit);
    status = status == TRAWL_OK ? start_long_leads(scan, span) : status;
    for (size_t i = 0; i < scan->touched_count && status == TRAWL_OK; i++) {
        const struct progress *progress = &scan->progress[scan->touched[i]];
        const struct course course = {
            .rule = scan->touched[i],
            .span = span,
            .windows = scan->windows.data,
            .first_window = progress->first_window,
            .carried =
                progress->carried > 0 ? record_at(&scan->carry, progress->carried - 1) : NULL,
            .take = add_end};
        if (course.first_window != NO_WINDOW || course.carried != NULL) {
            status = follow_rule(scan, &course);
        }
    }
    struct end_scan *ends = scan->task;
    struct group_reading groups = {
        .span = span, .earliest = ends->groups_earliest, .take = add_end};
    status = status == TRAWL_OK ? follow_groups(scan, &groups) : status;
    ends->groups_earliest = status == TRAWL_OK ? groups.earliest : ends->groups_earliest;
    return status;
}

static bool comes_before(const trawl_match *match, struct next_match next) {
    return match->end != next.end ? match->end < next.end : match->pattern < next.pattern;
}

static trawl_status add_start(struct rule_scan *scan, trawl_match *match) {
    struct end_scan *ends = scan->task;
    const size_t end = (size_t)(match->end - ends->search->base);
    const size_t near = find_near_start(scan, match->pattern, ends->floor, end);
    if (near != SIZE_MAX) {
        match->start = ends->search->base + near;
        *ends->next = (struct next_match){match->end, match->pattern + 1};
        return TRAWL_OK;
    }
    struct dfa *dfa = borrow_dfa(scan);
    if (dfa == NULL ||
        ends->read_backward > FREE_BACKWARD_BYTES + MOST_BACKWARD_READINGS * (end - ends->floor)) {
        return dfa == NULL ? TRAWL_ERROR_MEMORY : HANDS_OVER;
    }
    size_t reached = end;
    const struct text text = text_of(scan);
    const uint32_t state =
        dfa_start(dfa, DFA_REVERSE, 0, side_beyond(dfa, text, end), match->pattern);
    match->start = ends->search->base + walk_backward(dfa, scan->set->regex->tier, text, state, end,
                                                      ends->floor, &reached);
    ends->read_backward += end - reached;
    *ends->next = (struct next_match){match->end, match->pattern + 1};
    return dfa->has_failed ? TRAWL_ERROR_MEMORY : TRAWL_OK;
}

static trawl_status report_gathered(struct rule_scan *scan, uint64_t offset) {
    struct end_scan *ends = scan->task;
    struct search *search = ends->search;
    const size_t count = scan->ends.length / sizeof(uint64_t);
    if (search->need == NEED_COUNT || count == 0) {
        search->count += count;
        return TRAWL_OK;
    }
    if (!buffer_reserve(&scan->spare, scan->arena, scan->ends.length)) {
        return TRAWL_ERROR_MEMORY;
    }
    const uint64_t *keys = merge_runs_of_keys(scan->ends.data, scan->spare.data, count);
    for (size_t i = 0; i < count; i++) {
        trawl_match match = {
            .start = TRAWL_UNSET, .end = offset + (keys[i] >> 32), .pattern = (uint32_t)keys[i]};
        if (ends->next != NULL && comes_before(&match, *ends->next)) {
            continue;
        }
        const trawl_status status = ends->next != NULL ? add_start(scan, &match) : TRAWL_OK;
        if (status != TRAWL_OK) {
            return status;
        }
        if (search->on_match(&match, search->user) != 0) {
            return TRAWL_STOPPED;
        }
    }
    return TRAWL_OK;
}

static trawl_status take_spans(struct rule_scan *scan, struct span whole, uint64_t base) {
    struct end_scan *ends = scan->task;
    trawl_status status = TRAWL_OK;
    ends->room = MOST_LISTED + (LONGEST_CHARACTER + 1) * scan->set->count;
    for (size_t from = whole.from, bytes = FIRST_ENDS_SPAN;
         from < whole.to && status == TRAWL_OK;) {
        ends->span = span_from(scan, from, bytes);
        ends->span.to = min_size(ends->span.to, whole.to);
        status = gather_ends(scan, ends->span);
        if (status == TRAWL_STOPPED) {
            ends->room *= bytes > 1 ? 1 : 2;
            bytes = max_size((ends->span.to - from) / SPAN_CUT, 1);
            status = TRAWL_OK;
        } else if (status == TRAWL_OK) {
            const size_t listed = max_size(scan->ends.length / sizeof(uint64_t),
                                           scan->windows.length / sizeof(struct chained_starts));
            swap_carries(scan);
            status = report_gathered(scan, base + from);
            from = ends->span.to;
            bytes = listed < ends->room / 4 ? min_size(2 * bytes, MOST_ENDS_SPAN) : bytes;
        }
    }
    return status;
}

trawl_status report_ends(struct rule_scan *scan, struct span span, uint64_t base,
                         struct search *search) {
    scan->task = &(struct end_scan){.search = search};
    const trawl_status status = take_spans(scan, span, base);
    scan->task = NULL;
    return status;
}

/* The least start of a match that may end past the span. */
static size_t first_live_start(const struct rule_scan *scan, struct span span) {
    const struct end_scan *ends = scan->task;
    const struct rule_set *set = scan->set;
    struct frontier frontier = {.far = span.from};
    frontier_pass_leads(&frontier, scan, span);
    size_t least = min_size(frontier_at(&frontier, scan, span.to), ends->groups_earliest);
    const struct record *record = NULL;
    for (size_t at = 0; (record = record_at(&scan->carry, at)) != NULL;
         at += record_bytes(record)) {
        if (record->owner < OF_FLOATING) {
            least = min_size(least, lead_start(set->rules[record->owner].whole, set->regex->tier,
                                               scan->view.text, span.from, span.to));
        }
    }
    return max_size(first_start(scan, least), span.from);
}

trawl_status rules_advance_all(const struct rule_set *set, struct search *search, size_t limit,
                               struct next_match *next, struct early *early) {
    const struct span span = {search->position, limit};
    struct end_scan ends = {
        .search = search, .floor = span.from, .groups_earliest = span.from, .next = next};
    struct rule_scan *scan = rule_scan_borrow(set, &ends);
    if (scan == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    begin_text(scan, search->text, search->length);
    scan->is_partial = limit <= search->length;
    trawl_status status = take_spans(scan, span, search->base);
    if (status == TRAWL_OK) {
        search->position = scan->is_partial ? first_live_start(scan, span) : limit;
        status =
            early != NULL ? list_early_ends(scan, span.from, limit, search->base, early) : status;
    }
    return rule_scan_return(scan, status);
}

int report_remainder(const trawl_match *match, void *remainder) {
    const struct remainder *rest = remainder;
    return comes_before(match, rest->next) ? 0 : rest->on_match(match, rest->user);
}

trawl_status rules_scan_ends(const struct rule_set *set, struct search *search, size_t to) {
    if (search->position > 0) {
        return engine_scan(&set->regex->engine, search, to);
    }
    struct remainder rest = {.on_match = search->on_match, .user = search->user};
    const trawl_status status =
        rules_advance_all(set, search, to, search->need == NEED_MATCHES ? &rest.next : NULL, NULL);
    if (status != HANDS_OVER) {
        return status;
    }
    /* The NFA knows each thread's start. It must begin again to have the threads. */
    search->on_match = report_remainder;
    search->user = &rest;
    return engine_scan(&set->regex->engine, search, to);
}
