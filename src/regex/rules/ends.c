#include "regex/rules/ends.h"

#include "base/sort.h"
#include "regex/rules/follow.h"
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
    trawl_match last; /* that was reported */
};

static trawl_status add_window(struct rule_scan *scan, const struct hit *hit) {
    const struct end_scan *ends = scan->task;
    if (!hit_may_match(scan, hit, 0)) {
        return TRAWL_OK;
    }
    struct progress *progress = progress_of(scan, hit->trigger.rule);
    const struct starts starts = core_starts(scan, hit, progress->covered_to);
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
    trawl_status status = find_hits(scan, text_of(scan), span, add_window);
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
    struct group_reading groups = {.span = span, .wants_each = true, .take = add_end};
    return status == TRAWL_OK ? follow_groups(scan, &groups) : status;
}

/* Returns TRAWL_ERROR_LIMIT once starts have cost more than a linear search would. */
static trawl_status add_start(struct rule_scan *scan, trawl_match *match) {
    struct end_scan *ends = scan->task;
    struct dfa *dfa = borrow_dfa(scan);
    const size_t end = (size_t)match->end;
    if (dfa == NULL || ends->read_backward > FREE_BACKWARD_BYTES + MOST_BACKWARD_READINGS * end) {
        return dfa == NULL ? TRAWL_ERROR_MEMORY : TRAWL_ERROR_LIMIT;
    }
    size_t reached = end;
    const struct text text = text_of(scan);
    const uint32_t state =
        dfa_start(dfa, DFA_REVERSE, 0, side_beyond(dfa, text, end), match->pattern);
    match->start = walk_backward(dfa, scan->set->regex->tier, text, state, end, 0, &reached);
    ends->read_backward += end - reached;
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
        if (search->need != NEED_ENDS) {
            const trawl_status status = add_start(scan, &match);
            if (status != TRAWL_OK) {
                return status;
            }
            ends->last = match;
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

struct remainder {
    trawl_match last;
    const struct search *search;
};

static int report_if_later(const trawl_match *match, void *user) {
    const struct remainder *rest = user;
    const bool is_later = match->end != rest->last.end ? match->end > rest->last.end
                                                       : match->pattern > rest->last.pattern;
    return is_later ? rest->search->on_match(match, rest->search->user) : 0;
}

trawl_status rules_scan_ends(const struct rule_set *set, struct search *search, size_t to) {
    if (search->position > 0) {
        return engine_scan(&set->regex->engine, search, to);
    }
    struct end_scan ends = {.search = search};
    struct rule_scan *scan = rule_scan_borrow(set, &ends);
    if (scan == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    begin_text(scan, search->text, search->length);
    trawl_status status = rule_scan_return(scan, take_spans(scan, (struct span){0, to}, 0));
    search->position = to;
    if (status == TRAWL_ERROR_LIMIT) {
        /* The NFA knows each thread's start. It must begin again to have the threads. */
        struct remainder rest = {ends.last, search};
        struct search again;
        search_begin(&again, GOAL_ALL, search->text, search->length, report_if_later, &rest);
        status = engine_scan(&set->regex->engine, &again, to);
    }
    return status;
}
