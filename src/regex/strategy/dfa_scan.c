/* Runs the lazy DFA over each window of possible starts that the prefilter gives.
 *
 * Threads start only within the window, and the walk goes on until they have died. It stops short,
 * and leaves the rest to the NFA, where a stream's text runs out, where every end is wanted with
 * its start, and where it keeps reading far past its matches. */
#include "regex/prefilter/windows.h"
#include "regex/strategy/scan.h"

enum {
    LONG_OVERSHOOT = 16,            /* bytes read past a match, which the next search reads again */
    MOST_DOOMED_INSTRUCTIONS = 512, /* with more, sets of doomed threads make too many states */
    /* The NFA costs about as much as reading each byte so many times. */
    MOST_READINGS = 32,
    FREE_REREADING = 16 << 10,
};

/* What stays the same over a scan, in a copy that no store can change. */
struct setting {
    struct scan *scan;
    struct search *search;
    struct dfa *dfa;
    const struct tier *tier;
    struct text text;
    size_t limit;
    enum dfa_kind kind;
    bool by_lines, by_characters;
};

/* What a window took. */
struct effort {
    size_t work, reached;
    bool has_matched;
};

static inline bool wants_earliest(const struct search *search) {
    return search->need == NEED_ANY || !anchors_at_start(search->goal);
}

static ALWAYS_INLINE struct setting setting_of(struct scan *scan, bool is_earliest) {
    struct search *search = scan->search;
    return (struct setting){
        .scan = scan,
        .search = search,
        .dfa = &scan->scratch->dfa,
        .tier = scan->regex->tier,
        .text = {search->text, search->length},
        .limit = scan->limit,
        .kind = is_earliest                  ? DFA_EARLIEST
                : search->goal == GOAL_FIRST ? DFA_FIRST
                                             : DFA_LONGEST,
        .by_lines = is_earliest && search->goal == GOAL_LINES,
        .by_characters = scan->regex->automata.unit == UNIT_CHARACTER,
    };
}

static ALWAYS_INLINE size_t start_from(const struct setting *setting, size_t at) {
    return setting->by_characters
               ? character_boundary(setting->text.bytes, setting->text.length, at)
               : at;
}

/* Walks from the window's start, with threads that start within it. `state` is 0 for the usual
 * start. */
static ALWAYS_INLINE struct walk walk_window(const struct setting *setting, size_t state,
                                             struct window window) {
    struct dfa *dfa = setting->dfa;
    const size_t from = window.from;
    const bool has_one_start = state == 0 && window.to == from + 1;
    if (state == 0) {
        const unsigned flags =
            STARTS_NEXT | (has_one_start ? 0 : STARTS_ALWAYS) | (setting->by_lines ? BY_LINES : 0);
        const neighbour side = side_behind(dfa, setting->text, from, setting->by_lines);
        state = dfa_start(dfa, setting->kind, flags, side, 0);
    }
    struct walk walk = {.at = from, .state = state, .fresh_at = from};
    for (size_t until = has_one_start ? setting->limit : window.to; !walk_is_over(&walk);
         until = setting->limit) {
        walk_forward(dfa, setting->tier, setting->text, &walk, until);
        if (walk_is_over(&walk) || walk.at >= setting->limit) {
            break;
        }
        walk.state = dfa_close(dfa, (uint32_t)walk.state);
    }
    return walk;
}

static ALWAYS_INLINE bool is_undecided(const struct setting *setting, const struct walk *walk) {
    return !walk_is_over(walk) && setting->limit <= setting->text.length;
}

static inline trawl_status leave_to_nfa(struct scan *scan, size_t from, size_t until) {
    scan->search->position = from;
    scan->nfa_until = until;
    return TRAWL_OK;
}

/* Whether the matches that were read far past have by now cost more than the NFA would. */
static inline bool rereads_too_much(struct scan *scan, size_t overshoot, size_t reached) {
    scan->reread += overshoot;
    return scan->reread > FREE_REREADING + MOST_READINGS * (reached - scan->began);
}

/* Bounded regexes overshoot only so far, and so need no doomed threads. */
static inline bool may_doom(const struct facts *facts) {
    return facts->longest == UNBOUNDED && facts->instructions <= MOST_DOOMED_INSTRUCTIONS;
}

static ALWAYS_INLINE trawl_status search_leftmost(const struct setting *setting,
                                                  struct window window, struct effort *effort) {
    struct scan *scan = setting->scan;
    struct search *search = setting->search;
    struct dfa *dfa = setting->dfa;
    const bool may_be_empty = scan->regex->facts.shortest == 0;
    for (size_t state = 0; (window.from = start_from(setting, window.from)) < window.to;) {
        const struct walk walk = walk_window(setting, state, window);
        effort->work += walk.at - window.from;
        effort->reached = max_size(effort->reached, walk.at);
        if (RARELY(dfa->has_failed || is_undecided(setting, &walk))) {
            return dfa->has_failed ? TRAWL_ERROR_MEMORY
                                   : leave_to_nfa(scan, walk.fresh_at, setting->limit);
        }
        if (walk.matching == 0) {
            break;
        }
        effort->has_matched = true;
        const struct row_header *header = dfa_header(dfa, (uint32_t)walk.matching);
        const uint32_t pattern = header->pattern;
        const size_t end = walk.match_at;
        const bool has_overshot = walk.at - end >= LONG_OVERSHOOT;
        bool dooms = has_overshot ? may_doom(&scan->regex->facts) : header->has_doomed;
        size_t start = walk.fresh_at;
        if (!(header->flags & MATCHED_ORIGIN) && (may_be_empty || search->need != NEED_COUNT)) {
            const size_t clearings = dfa->clearings;
            start = find_start(dfa, setting->tier, setting->text, pattern, end, start);
            dooms &= dfa->clearings == clearings;
            if (dfa->has_failed) {
                return TRAWL_ERROR_MEMORY;
            }
        }
        window.from = max_size(end, start + 1);
        const bool follows_match = may_be_empty && search->base + end == scan->last_end;
        scan->last_end = search->base + end;
        if (!follows_match && search_report(search, start, end, pattern) != TRAWL_OK) {
            return TRAWL_STOPPED;
        }
        if (has_overshot && rereads_too_much(scan, walk.at - end, walk.at)) {
            return leave_to_nfa(scan, window.from, walk.at + FREE_REREADING);
        }
        state = dooms && window.from == end
                    ? dfa_restart(dfa, (uint32_t)walk.matching,
                                  side_behind(dfa, setting->text, window.from, false))
                    : 0;
    }
    search->position = max_size(window.from, window.to);
    return TRAWL_OK;
}

/* By lines the callback moves `resume` to the next line. */
static inline trawl_status report_end(struct search *search, size_t end, uint32_t pattern) {
    return search->need == NEED_ANY ? TRAWL_STOPPED : search_report(search, end, end, pattern);
}

static ALWAYS_INLINE trawl_status search_earliest(const struct setting *setting,
                                                  struct window window, struct effort *effort) {
    struct search *search = setting->search;
    const struct dfa *dfa = setting->dfa;
    while ((window.from = start_from(setting, window.from)) < window.to) {
        const struct walk walk = walk_window(setting, 0, window);
        effort->work += walk.at - window.from;
        effort->reached = max_size(effort->reached, walk.at);
        if (RARELY(dfa->has_failed)) {
            return TRAWL_ERROR_MEMORY;
        }
        if (is_undecided(setting, &walk) || (walk.matching != 0 && search->goal == GOAL_ALL)) {
            return leave_to_nfa(setting->scan, walk.fresh_at, walk.at);
        }
        if (walk.matching == 0) {
            break;
        }
        effort->has_matched = true;
        if (setting->by_lines && walk.match_at >= window.to &&
            setting->scan->regex->automata.count > 1) {
            /* A pattern that starts past the window may end first. */
            window.from = walk.fresh_at;
            window.to = walk.match_at + 1;
            continue;
        }
        const uint32_t pattern = dfa_header(dfa, (uint32_t)walk.matching)->pattern;
        if (report_end(search, walk.match_at, pattern) != TRAWL_OK) {
            return TRAWL_STOPPED;
        }
        window.from = search->resume;
    }
    search->position = max_size(window.from, window.to);
    return TRAWL_OK;
}

static ALWAYS_INLINE trawl_status search_window(const struct setting *setting, struct window window,
                                                struct effort *effort) {
    struct search *search = setting->search;
    const bool is_earliest = setting->kind == DFA_EARLIEST;
    if (window.sure_end == 0) {
        return is_earliest ? search_earliest(setting, window, effort)
                           : search_leftmost(setting, window, effort);
    }
    *effort = (struct effort){.has_matched = true};
    const trawl_status status = is_earliest
                                    ? report_end(search, window.sure_end, 0)
                                    : search_report(search, window.from, window.sure_end, 0);
    search->position = search->resume;
    return status;
}

static ALWAYS_INLINE trawl_status search_whole(struct scan *scan, bool is_earliest, size_t to) {
    const struct setting setting = setting_of(scan, is_earliest);
    const struct window window = {.from = scan->search->position, .to = to};
    return search_window(&setting, window, &(struct effort){0});
}

static ALWAYS_INLINE trawl_status search_filtered(struct scan *scan, bool is_earliest, size_t to) {
    const struct setting setting = setting_of(scan, is_earliest);
    struct search *search = scan->search;
    struct filtering *filtering = &scan->scratch->filtering;
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && search->position < to && search->position >= scan->nfa_until) {
        const struct window window =
            next_window(filtering, start_from(&setting, search->position), to);
        if (window.from >= to) {
            search->position = to;
            return filtering->status;
        }
        struct effort effort = {.work = WINDOW_WORK};
        status = search_window(&setting, window, &effort);
        account_for_window(filtering, max_size(search->position, window.from), effort.work,
                           effort.reached, effort.has_matched);
    }
    return status;
}

static NEVER_INLINE trawl_status search_whole_for_earliest(struct scan *scan, size_t to) {
    return search_whole(scan, true, to);
}

static NEVER_INLINE trawl_status search_whole_for_leftmost(struct scan *scan, size_t to) {
    return search_whole(scan, false, to);
}

trawl_status dfa_scan_unfiltered(struct scan *scan, size_t to) {
    return wants_earliest(scan->search) ? search_whole_for_earliest(scan, to)
                                        : search_whole_for_leftmost(scan, to);
}

trawl_status dfa_scan(struct scan *scan, size_t to) {
    return wants_earliest(scan->search) ? search_filtered(scan, true, to)
                                        : search_filtered(scan, false, to);
}
