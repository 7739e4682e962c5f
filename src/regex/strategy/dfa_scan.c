/* Runs the lazy DFA over each window of possible starts that the prefilter gives.
 *
 * Threads start only within the window, and the walk goes on until they have died. It stops short,
 * and leaves the rest to the NFA, where a stream's text runs out, where every end is wanted with
 * its start, and where it keeps reading far past its matches. */
#include "regex/strategy/scan.h"

enum {
    LEAST_DOOMED_OVERSHOOT = 16,
    MOST_DOOMED_INSTRUCTIONS = 512, /* with more, sets of doomed threads make too many states */
    /* The NFA costs about as much as reading each byte so many times. */
    MOST_READINGS = 32,
    FREE_REREADING = 16 << 10,
};

/* What a window took. */
struct effort {
    size_t work, reached;
    bool has_matched;
};

static inline struct text text_of(const struct search *search) {
    return (struct text){search->text, search->length};
}

static ALWAYS_INLINE size_t start_from(const struct scan *scan, size_t at) {
    return scan->regex->automata.unit == UNIT_CHARACTER
               ? character_boundary(scan->search->text, scan->search->length, at)
               : at;
}

/* Walks from `from` with threads that start below `to`. `state` is 0 for the usual start. */
static ALWAYS_INLINE struct walk walk_window(const struct scan *scan, enum dfa_kind kind,
                                             size_t state, size_t from, size_t to) {
    struct dfa *dfa = &scan->scratch->dfa;
    const struct text text = text_of(scan->search);
    if (state == 0) {
        const bool by_lines = kind == DFA_EARLIEST && scan->search->goal == GOAL_LINES;
        const unsigned flags =
            STARTS_NEXT | (to > from + 1 ? STARTS_ALWAYS : 0) | (by_lines ? BY_LINES : 0);
        state = dfa_start(dfa, kind, flags, side_behind(dfa, text, from, by_lines), 0);
    }
    struct walk walk = {.at = from, .state = state, .fresh_at = from};
    for (size_t until = to; !walk_is_over(&walk); until = scan->limit) {
        walk_forward(dfa, scan->regex->tier, text, &walk, until);
        if (walk_is_over(&walk) || walk.at >= scan->limit) {
            break;
        }
        walk.state = dfa_close(dfa, (uint32_t)walk.state);
    }
    return walk;
}

static inline bool is_undecided(const struct scan *scan, const struct walk *walk) {
    return !walk_is_over(walk) && scan->limit <= scan->search->length;
}

static inline void leave_to_nfa(struct scan *scan, size_t from, size_t until) {
    scan->search->position = from;
    scan->nfa_until = until;
}

static ALWAYS_INLINE trawl_status report_leftmost(struct scan *scan, const struct walk *walk) {
    struct search *search = scan->search;
    struct dfa *dfa = &scan->scratch->dfa;
    const struct row_header *header = dfa_header(dfa, (uint32_t)walk->matching);
    const uint32_t pattern = header->pattern;
    const size_t end = walk->match_at;
    size_t start = walk->fresh_at;
    if (!(header->flags & MATCHED_ORIGIN) &&
        (search->need != NEED_COUNT || scan->regex->facts.shortest == 0)) {
        start = find_start(dfa, scan->regex->tier, text_of(search), pattern, end, start);
        if (dfa->has_failed) {
            return TRAWL_ERROR_MEMORY;
        }
    }
    const bool follows_match = search->base + end == scan->last_end;
    search->position = max_size(end, start + 1);
    scan->last_end = search->base + end;
    return follows_match ? TRAWL_OK : search_report(search, start, end, pattern);
}

/* The state in which to go on after a match that the walk read far past, or 0 for the usual one. */
static ALWAYS_INLINE size_t state_after_overshoot(struct scan *scan, const struct walk *walk,
                                                  size_t clearings) {
    struct dfa *dfa = &scan->scratch->dfa;
    const struct search *search = scan->search;
    const struct facts *facts = &scan->regex->facts;
    const size_t overshoot = walk->at - walk->match_at;
    scan->reread += overshoot;
    if (scan->reread > FREE_REREADING + MOST_READINGS * (walk->at - scan->began)) {
        leave_to_nfa(scan, search->position, walk->at + FREE_REREADING);
        return 0;
    }
    if (facts->longest < UNBOUNDED || facts->instructions > MOST_DOOMED_INSTRUCTIONS ||
        search->position != walk->match_at || dfa->clearings != clearings ||
        (overshoot < LEAST_DOOMED_OVERSHOOT &&
         !dfa_header(dfa, (uint32_t)walk->matching)->has_doomed)) {
        return 0;
    }
    return dfa_restart(dfa, (uint32_t)walk->matching,
                       side_behind(dfa, text_of(search), search->position, false));
}

static trawl_status search_leftmost(struct scan *scan, size_t to, struct effort *effort) {
    struct search *search = scan->search;
    const struct dfa *dfa = &scan->scratch->dfa;
    const enum dfa_kind kind = search->goal == GOAL_FIRST ? DFA_FIRST : DFA_LONGEST;
    for (size_t state = 0, from; (from = start_from(scan, search->position)) < to;) {
        const struct walk walk = walk_window(scan, kind, state, from, to);
        effort->work += walk.at - from;
        effort->reached = max_size(effort->reached, walk.at);
        if (dfa->has_failed) {
            return TRAWL_ERROR_MEMORY;
        }
        if (is_undecided(scan, &walk)) {
            leave_to_nfa(scan, walk.fresh_at, scan->limit);
            return TRAWL_OK;
        }
        if (walk.matching == 0) {
            break;
        }
        effort->has_matched = true;
        const size_t clearings = dfa->clearings;
        const trawl_status status = report_leftmost(scan, &walk);
        if (status != TRAWL_OK) {
            return status;
        }
        if (state != 0 || walk.at - walk.match_at >= LEAST_DOOMED_OVERSHOOT) {
            state = state_after_overshoot(scan, &walk, clearings);
            if (search->position < scan->nfa_until) {
                return TRAWL_OK;
            }
        }
    }
    search->position = max_size(search->position, to);
    return TRAWL_OK;
}

/* By lines the callback moves `resume` to the next line. */
static trawl_status report_end(struct search *search, size_t end, uint32_t pattern) {
    const trawl_status status = search_report(search, end, end, pattern);
    search->position = search->resume;
    return status;
}

static trawl_status search_earliest(struct scan *scan, size_t to, struct effort *effort) {
    struct search *search = scan->search;
    const struct dfa *dfa = &scan->scratch->dfa;
    const bool is_set = scan->regex->automata.count > 1;
    for (size_t from; (from = start_from(scan, search->position)) < to;) {
        const struct walk walk = walk_window(scan, DFA_EARLIEST, 0, from, to);
        effort->work += walk.at - from;
        effort->reached = max_size(effort->reached, walk.at);
        if (dfa->has_failed) {
            return TRAWL_ERROR_MEMORY;
        }
        if (is_undecided(scan, &walk) || (walk.matching != 0 && search->goal == GOAL_ALL)) {
            leave_to_nfa(scan, walk.fresh_at, walk.at);
            return TRAWL_OK;
        }
        if (walk.matching == 0) {
            break;
        }
        effort->has_matched = true;
        if (is_set && search->goal == GOAL_LINES && walk.match_at >= to) {
            /* A pattern that starts past the window may end first. */
            search->position = walk.fresh_at;
            to = walk.match_at + 1;
            continue;
        }
        const trawl_status status =
            report_end(search, walk.match_at, dfa_header(dfa, (uint32_t)walk.matching)->pattern);
        if (status != TRAWL_OK) {
            return status;
        }
    }
    search->position = max_size(search->position, to);
    return TRAWL_OK;
}

static inline trawl_status search_window(struct scan *scan, size_t to, struct effort *effort) {
    return scan->search->need == NEED_ANY || !anchors_at_start(scan->search->goal)
               ? search_earliest(scan, to, effort)
               : search_leftmost(scan, to, effort);
}

trawl_status dfa_scan_unfiltered(struct scan *scan, size_t to) {
    return search_window(scan, to, &(struct effort){0});
}

static trawl_status report_sure(struct search *search, struct window window) {
    if (search->goal == GOAL_LINES) {
        return report_end(search, window.sure_end, 0);
    }
    search->position = window.sure_end;
    return search_report(search, window.from, window.sure_end, 0);
}

trawl_status dfa_scan(struct scan *scan, size_t to) {
    struct search *search = scan->search;
    struct filtering *filtering = &scan->scratch->filtering;
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && search->position < to && search->position >= scan->nfa_until) {
        const struct window window = next_window(filtering, start_from(scan, search->position), to);
        if (window.from >= to) {
            search->position = to;
            return filtering->status;
        }
        struct effort effort = {.work = WINDOW_WORK, .has_matched = window.sure_end != 0};
        if (window.sure_end != 0) {
            effort.work = 0;
            status = report_sure(search, window);
        } else {
            search->position = window.from;
            status = search_window(scan, window.to, &effort);
        }
        account_for_window(filtering, max_size(search->position, scan->nfa_until), effort.work,
                           effort.reached, effort.has_matched);
    }
    return status;
}

trawl_status search_by_dfa(const struct regex *regex, struct search *search, size_t to) {
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    struct scan scan = scan_of_block(regex, scratch, search);
    filtering_begin(&scratch->filtering, search, false);
    trawl_status status = to - search->position < regex->prefilter.least_filtered
                              ? dfa_scan_unfiltered(&scan, to)
                              : dfa_scan(&scan, to);
    if (status == TRAWL_OK && search->position < to) {
        status = nfa_finish_block(&scan, to);
    }
    return scratch_return(scratch, status);
}
