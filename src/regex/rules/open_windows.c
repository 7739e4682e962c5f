#include "regex/rules/open_windows.h"

#include "base/sort.h"
#include "regex/rules/confirm.h"

enum { MOST_WINDOWS = 16 << 10 };

struct open_window {
    struct starts starts;
    size_t match_end; /* of the match at its first start, once that is known; else 0 */
    uint32_t rule;
    bool is_blocked; /* its first start is undecided until a stream has more text */
};

static size_t window_count(const struct rule_scan *scan) {
    return scan->windows.length / sizeof(struct open_window);
}

trawl_status open_window(struct rule_scan *scan, uint32_t rule, struct starts starts) {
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
        window->is_blocked = false;
    }
    const struct starts starts = {window->starts.from, min_size(window->starts.to, bound)};
    if (window->match_end > 0 || window->is_blocked || starts.from >= starts.to) {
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
    window->is_blocked = match.is_blocked;
    window->match_end = match.start != SIZE_MAX && !match.is_blocked ? match.end : 0;
    return TRAWL_OK;
}

static bool beats(const struct open_window *window, const struct open_window *best,
                  enum goal goal) {
    return window->starts.from != best->starts.from ? window->starts.from < best->starts.from
           : window->is_blocked || best->is_blocked ? window->is_blocked
           : goal == GOAL_LONGEST && window->match_end != best->match_end
               ? window->match_end > best->match_end
               : window->rule < best->rule;
}

/* The windows below `spent` are done with, and those from `opened` on untouched and in order. */
struct cursor {
    size_t spent, opened;
};

/* `best` is left with no match if none starts below the frontier. It may be a blocked window, which
 * beats any match that starts no earlier. */
static trawl_status find_best(struct rule_scan *scan, struct cursor *cursor, size_t frontier,
                              struct open_window *best) {
    const struct leftmost_scan *leftmost = scan->task;
    struct open_window *windows = scan->windows.data;
    size_t bound = frontier;
    *best = (struct open_window){.starts.from = frontier};
    for (size_t i = cursor->spent;
         i < window_count(scan) && (i < cursor->opened || windows[i].starts.from < bound); i++) {
        const trawl_status status = narrow(scan, &windows[i], bound);
        if (status != TRAWL_OK) {
            return status;
        }
        cursor->opened = max_size(cursor->opened, i + 1);
        if (windows[i].starts.from >= windows[i].starts.to) {
            windows[i] = windows[cursor->spent++];
        } else if ((windows[i].match_end > 0 || windows[i].is_blocked) &&
                   windows[i].starts.from < bound &&
                   beats(&windows[i], best, leftmost->search->goal)) {
            *best = windows[i];
            bound = best->starts.from + 1;
        }
    }
    return TRAWL_OK;
}

trawl_status decide_below(struct rule_scan *scan, size_t frontier) {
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
    leftmost->floor = max_size(leftmost->floor, best.starts.from);
    leftmost->is_blocked = best.is_blocked;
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

trawl_status find_waiting_match(struct rule_scan *scan, bool *is_found) {
    struct open_window *windows = scan->windows.data;
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < window_count(scan) && status == TRAWL_OK && !*is_found; i++) {
        status = narrow(scan, &windows[i], SIZE_MAX);
        *is_found = windows[i].match_end > 0;
    }
    return status;
}
