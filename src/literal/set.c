/* Runs a set's stages side by side, and reports their matches in order.
 *
 * A filter meets matches in the order of their windows, not of their anchors. So each stage keeps
 * its matches until every stage has passed the last place where an earlier one could show. The
 * stage that is furthest behind always goes next, which keeps the text in cache for the others. */
#include "literal/set.h"

#include "base/ascii.h"

/* Spans are whole vectors, so that only a scan's last group of positions is ever cut. */
enum {
    LEAST_SPAN = WIDEST_VECTOR,
    FIRST_SPAN = 4096,
    MOST_SPAN = 16384,
    SPAN_CUT = 8,
    LEAST_RUN = 1024
};

struct set {
    struct engine engine;
    struct budget budget;
    size_t stage_count;
    struct stage stages[MAX_STAGES];
    bool makes_a_pattern[256]; /* whether some pattern is just this byte repeated */
};

/* offset + distance, or 0 where that would be negative. */
static inline size_t displace(size_t offset, ptrdiff_t distance) {
    ptrdiff_t sum = (ptrdiff_t)offset + distance;
    return sum < 0 ? 0 : (size_t)sum;
}

static inline void begin_stage(const struct stage *stage, struct stage_scan *scan,
                               const struct search *search, size_t to, size_t span) {
    struct reach reach = anchors_at_start(search->goal) ? stage->from_start : stage->from_end;
    scan->position = displace(max_size(search->position, search->resume), reach.least);
    scan->end = min_size(displace(to, reach.most), excess(search->length + 1, stage->window));
    scan->span = span;
    scan->most_reach = reach.most;
    scan->first = 0;
    scan->count = 0;
}

/* The first anchor for which the stage may yet find a match. */
static inline size_t frontier(const struct stage_scan *scan) {
    return scan->position >= scan->end ? SIZE_MAX : displace(scan->position, -scan->most_reach);
}

static void drop_reported(struct stage_scan *scan) {
    scan->count -= scan->first;
    for (size_t i = 0; i < scan->count; i++) {
        scan->pending[i] = scan->pending[scan->first + i];
    }
    scan->first = 0;
}

/* Whether every match with its window in [from, to) would lie in a run of one byte that makes no
 * pattern. Padding and long runs would otherwise be a candidate at every position or at none. */
static inline bool is_in_barren_run(const struct set *set, const struct search *search, size_t from,
                                    size_t to) {
    const uint8_t *text = search->text;
    const size_t longest = set->stages[0].patterns->longest;
    if (to - from < max_size(longest, LEAST_RUN) || text[from] != text[to - 1] ||
        text[from] != text[from + 1] || set->makes_a_pattern[text[from]]) {
        return false;
    }
    size_t start = excess(from, MAX_LEAD);
    size_t end = min_size(to + MAX_STRIDE + longest, search->length);
    return memcmp(text + start, text + start + 1, end - start - 1) == 0;
}

static ALWAYS_INLINE enum stage_outcome advance(const struct set *set, const struct stage *stage,
                                                struct stage_scan *scan, struct search *search,
                                                size_t to) {
    struct candidates candidates;
    const size_t from = scan->position;
    const size_t until = min_size(scan->end, from + scan->span);
    candidates.count = 0;
    scan->position = is_in_barren_run(set, search, from, until)
                         ? until
                         : stage_filter(stage, search, from, until, &candidates);
    enum stage_outcome outcome = STAGE_ADVANCED;
    if (candidates.count > 0) {
        drop_reported(scan);
        outcome =
            stage_confirm(stage, scan, search, &candidates, from, to, set->budget.most_excess_work);
    }
    if (scan->count - scan->first < MAX_PENDING / 4) {
        scan->span = min_size(2 * scan->span, MOST_SPAN);
    } else if (scan->count - scan->first > MAX_PENDING / 2) {
        scan->span = max_size(scan->span / 2, LEAST_SPAN);
    }
    return outcome;
}

/* Reports the pending matches whose anchors are below `limit`. */
static ALWAYS_INLINE trawl_status report_pending(const struct set *set, size_t stage_count,
                                                 struct stage_scan *scans, struct search *search,
                                                 size_t limit) {
    for (;;) {
        struct stage_scan *next = NULL;
        struct pending_match match = {limit, 0};
        for (struct stage_scan *scan = scans; scan < scans + stage_count; scan++) {
            if (scan->first < scan->count && pending_precedes(scan->pending[scan->first], match)) {
                next = scan;
                match = scan->pending[scan->first];
            }
        }
        if (next == NULL) {
            return TRAWL_OK;
        }
        next->first++;
        if (match.anchor >= search->resume) {
            uint32_t id = (uint32_t)match.rank;
            size_t length = pattern_length(set->stages[0].patterns, id);
            size_t start = anchors_at_start(search->goal) ? match.anchor : match.anchor - length;
            if (search_report(search, start, start + length, id) != TRAWL_OK) {
                return TRAWL_STOPPED;
            }
        }
    }
}

static ALWAYS_INLINE trawl_status scan_with(const struct set *set, size_t stage_count,
                                            struct search *search, size_t to) {
    struct stage_scan scans[MAX_STAGES];
    begin_stage(&set->stages[0], &scans[0], search, to, FIRST_SPAN);
    for (size_t i = 1; i < stage_count; i++) {
        begin_stage(&set->stages[i], &scans[i], search, to, FIRST_SPAN);
    }
    for (;;) {
        size_t behind = 0;
        for (size_t i = 1; i < stage_count; i++) {
            behind = frontier(&scans[i]) < frontier(&scans[behind]) ? i : behind;
        }
        size_t limit = min_size(frontier(&scans[behind]), to);
        trawl_status status = report_pending(set, stage_count, scans, search, limit);
        search_earn(search, &set->budget, excess(limit, search->position));
        search->position = max_size(search->position, limit);
        if (status != TRAWL_OK || limit == to) {
            return status;
        }
        size_t span = scans[behind].span;
        enum stage_outcome outcome = advance(set, &set->stages[behind], &scans[behind], search, to);
        if (outcome == STAGE_OVERSPENT || (outcome == STAGE_OVERFLOWED && span == LEAST_SPAN)) {
            return TRAWL_OK;
        }
        if (outcome == STAGE_OVERFLOWED) {
            search->excess_work += MAX_PENDING + stage_count * set->stages[0].patterns->longest;
            for (size_t i = 0; i < stage_count; i++) {
                begin_stage(&set->stages[i], &scans[i], search, to,
                            max_size(span / SPAN_CUT, LEAST_SPAN));
            }
        }
    }
}

static trawl_status scan_one_stage(const struct engine *engine, struct search *search, size_t to) {
    return scan_with((const struct set *)engine, 1, search, to);
}

static trawl_status scan_stages(const struct engine *engine, struct search *search, size_t to) {
    const struct set *set = (const struct set *)engine;
    return scan_with(set, set->stage_count, search, to);
}

static void find_uniform_patterns(struct set *set, const struct patterns *patterns) {
    for (size_t id = 0; id < patterns->count; id++) {
        struct pattern pattern = pattern_at(patterns, id);
        uint8_t byte = pattern.bytes[0];
        if (byte == pattern.bytes[pattern.length - 1] &&
            memcmp(pattern.bytes, pattern.bytes + 1, pattern.length - 1) == 0) {
            set->makes_a_pattern[byte] = true;
            set->makes_a_pattern[other_case(byte)] = true;
        }
    }
}

struct engine *set_build(struct arena *arena, const struct tier *tier,
                         const struct patterns *patterns, const struct set_plan *plan,
                         struct budget budget) {
    struct set *set = arena_allocate(arena, 1, sizeof *set);
    if (set == NULL) {
        return NULL;
    }
    set->engine.scan = plan->stage_count == 1 ? scan_one_stage : scan_stages;
    set->budget = budget;
    set->stage_count = plan->stage_count;
    for (size_t i = 0; i < plan->stage_count; i++) {
        if (!stage_build(&set->stages[i], arena, tier, patterns, plan->stages[i])) {
            return NULL;
        }
    }
    if (plan->screen_banks > 0) {
        const bool has_tables = plan->stage_count == 1 && set->stages[0].buckets != NULL;
        set->engine.screen = tier->screen_buckets;
        set->engine.screen_tables =
            has_tables ? set->stages[0].buckets
                       : stage_build_screen(arena, tier, patterns, plan->screen_banks);
        if (set->engine.screen_tables == NULL) {
            return NULL;
        }
    }
    find_uniform_patterns(set, patterns);
    return &set->engine;
}
