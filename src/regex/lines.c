/* Most lines have one pattern that matches, if any, and then it does not matter where it ends. Only
 * where several do is the DFA asked which ends first. */
#include "regex/lines.h"

#include "base/lines.h"

enum {

    LEAST_TEXT_TO_PACK = 2048,
    MOST_PATTERNS_TO_PACK = 16,
};

struct run {
    const struct regex *regex;
    struct scratch *scratch;
    struct search *search;
    trawl_status status;
};

struct finding {
    uint32_t pattern; /* or NO_PATTERN */
    size_t place;     /* in the line: the end of a match */
    bool is_first;    /* no match of the suspect ends earlier */
};

static const struct finding nothing = {NO_PATTERN, SIZE_MAX, true};

static int note_first(const trawl_match *match, void *finding) {
    *(struct finding *)finding = (struct finding){match->pattern, (size_t)match->end, true};
    return 1;
}

/* For the forced engine. The NFA knows no lines, so it is given each as a text. */
static struct finding find_by_nfa(struct run *run, struct suspect suspect) {
    struct scratch *scratch = run->scratch;
    const struct seeds patterns = seeds_expand(
        &run->regex->guard.groups, (struct seeds){&suspect.seed, 1}, scratch->expansion);
    struct finding finding = nothing;
    for (size_t start = suspect.from;
         start < suspect.to && finding.pattern == NO_PATTERN && run->status == TRAWL_OK;) {
        const size_t end = line_end(run->search->text, start, run->search->length);
        struct search line;
        search_begin(&line, GOAL_ALL, run->search->text + start, end - start, note_first, &finding);
        line.base = start;
        nfa_reset(&scratch->nfa);
        trawl_status status = TRAWL_OK;
        while (status == TRAWL_OK && line.position <= line.length) {
            status = nfa_step(&scratch->nfa, &scratch->stepper, &line, patterns, NULL);
        }
        run->status = status < 0 ? status : run->status;
        start = end + 1;
    }
    return finding;
}

static struct finding find_first_end(struct run *run, struct suspect suspect) {
    if (!run->regex->plan.uses_dfa) {
        return find_by_nfa(run, suspect);
    }
    struct search *search = run->search;
    const struct dfa_query query = {DFA_IN_LINES,      {&suspect.seed, 1}, search->text,
                                    search->length,    suspect.from,       suspect.to,
                                    search->length + 1};
    const struct dfa_result result = dfa_search(&run->scratch->dfa, &query);
    search->debt += excess(result.reached, suspect.to);
    run->status = result.has_failed ? TRAWL_ERROR_MEMORY : run->status;
    return result.pattern != NO_PATTERN ? (struct finding){result.pattern, result.end, true}
                                        : nothing;
}

static inline struct finding find_any(struct run *run, struct suspect suspect) {
    if (suspect.is_sure) {
        return (struct finding){suspect.seed, suspect.to - 1, true};
    }
    if (!run->regex->plan.backtracks || suspect.seed >= FIRST_GROUP_SEED ||

        run->regex->guard.atoms.count == 0) {
        return find_first_end(run, suspect);
    }
    struct attempt attempt = {
        run->search->text, run->search->length, true, ANY_END, NULL, 0, STEPS_PER_BACKTRACK, false};
    size_t start = suspect.from;
    enum verdict verdict =
        backtrack_among(&run->regex->backtracker, &attempt, suspect.seed, &start, suspect.to);
    run->search->debt +=
        STEPS_PER_BACKTRACK - attempt.budget + (suspect.to - suspect.from) / BYTES_PER_STEP;
    if (verdict == ATTEMPT_MATCHED) {
        return (struct finding){suspect.seed, attempt.end,
                                !attempt.had_choice && suspect.to == start + 1};
    }
    return verdict == ATTEMPT_FAILED ? nothing : find_first_end(run, suspect);
}

static bool is_overspent(const struct run *run) {
    const struct suspects *suspects = &run->scratch->suspects;
    const struct budget *budget = &run->regex->plan.budget;
    return run->search->debt > budget->most_debt + budget->rate * (suspects->to - suspects->from);
}

static bool precedes(struct finding a, struct finding b) {
    return a.place != b.place ? a.place < b.place : a.pattern < b.pattern;
}

/* The first suspect has matched, and later ones may share its line. What starts past a match's end
 * cannot end before it. */
static struct finding settle_line(struct run *run, const struct suspect *first,
                                  struct finding best) {
    const struct suspects *suspects = &run->scratch->suspects;
    const struct suspect *const end = suspects->items + suspects->count;
    bool is_contested = false;
    for (const struct suspect *next = first + 1;
         next < end && next->from <= best.place && !is_contested; next++) {
        is_contested = next->seed != first->seed || next->seed >= FIRST_GROUP_SEED;
    }
    for (const struct suspect *next = first + 1;
         is_contested && next < end && next->from <= best.place; next++) {
        if (is_overspent(run)) {
            const uint32_t every = group_seed(&run->regex->guard.groups, GROUP_EVERY);
            return find_first_end(run, (struct suspect){first->from, best.place + 1, every, false});
        }
        struct finding own = find_any(run, *next);
        if (own.pattern != NO_PATTERN) {
            best = best.is_first ? best : find_first_end(run, *first);
            own = own.is_first ? own : find_first_end(run, *next);
            best = precedes(own, best) ? own : best;
        }
    }
    return best;
}

static void report(struct run *run, struct finding found) {
    if (run->status == TRAWL_OK && found.pattern != NO_PATTERN) {
        run->status = search_report(run->search, found.place, found.place, found.pattern);
    }
}

static struct packed_dfa *packed_for(struct run *run, enum group group) {
    struct scratch *scratch = run->scratch;
    const struct groups *groups = &run->regex->guard.groups;
    if (!scratch->has_tried_packing[group] && run->regex->plan.uses_dfa &&
        run->search->length >= LEAST_TEXT_TO_PACK &&
        group_members(groups, group).count <= MOST_PATTERNS_TO_PACK) {
        struct packed_dfa *packed = arena_allocate(&scratch->item->arena, 1, sizeof *packed);
        scratch->has_tried_packing[group] = true;
        if (packed != NULL &&
            packed_build(packed, &scratch->dfa, run->regex->tier, group_seed(groups, group))) {
            scratch->packed[group] = packed;
        } else {
            arena_release(&scratch->item->arena, packed);
        }
    }
    return scratch->packed[group];
}

/* Takes a line in which a group may match, or does. Returns whether to go on. */
typedef bool line_taker(struct run *run, struct suspect line);

static bool take_as_suspect(struct run *run, struct suspect line) {

    line.from = line_start(run->search->text, run->scratch->suspects.from, line.to - 1);
    return suspects_add(&run->scratch->suspects, line);
}

static bool take_as_answer(struct run *run, struct suspect line) {
    if (!line.is_sure) {
        line.from = line_start(run->search->text, line.from, line.to - 1);
    }
    report(run, find_any(run, line));
    return run->status == TRAWL_OK;
}

/* Takes the bit streams if there is no packed automaton. */
static bool sweep_by_kernel(struct run *run, enum group group, struct packed_dfa *packed,
                            struct suspect span, line_taker *take) {
    const struct regex *regex = run->regex;
    const uint8_t *text = run->search->text;
    uint32_t *hits = run->scratch->hits;
    const size_t count =
        packed != NULL
            ? packed_find(packed, regex->tier, text + span.from, span.to - span.from, hits)
            : parallel_find(regex->parallel[group], regex->tier, &run->scratch->streams,
                            text + span.from, span.to - span.from, hits);
    for (size_t i = 0; i < count; i++) {
        const size_t hit = span.from + hits[i];
        const bool is_high = text[hit] > LAST_ASCII;
        const size_t last = is_high ? line_end(text, hit, span.to) : hit;
        if (!take(run, (struct suspect){span.from, last + 1, span.seed,
                                        !is_high && span.seed < FIRST_GROUP_SEED})) {
            return false;
        }
    }
    return true;
}

/* Runs an automaton for the group over all lines from `from` to the window's end. A line's `from`
 * is only a bound. */
static bool sweep(struct run *run, enum group group, size_t from, line_taker *take) {
    const struct search *search = run->search;
    const size_t to = run->scratch->suspects.to;
    const uint32_t seed = group_seed(&run->regex->guard.groups, group);
    const bool has_streams = run->regex->parallel[group] != NULL;
    struct packed_dfa *packed = has_streams ? NULL : packed_for(run, group);
    const size_t span = has_streams ? STREAM_BYTES : packed != NULL ? PACKED_SPAN : 0;
    while (from < to && run->status == TRAWL_OK) {
        size_t next =
            line_start(search->text, from, min_size(min_size(to, search->length), from + span));
        if (next > from) {
            if (!sweep_by_kernel(run, group, packed, (struct suspect){from, next, seed, false},
                                 take)) {
                return false;
            }
        } else {
            next = span > 0 ? line_end(search->text, from, search->length) + 1 : to;
            struct finding found = find_first_end(run, (struct suspect){from, next, seed, false});
            if (found.pattern != NO_PATTERN) {
                next = line_end(search->text, found.place, search->length) + 1;
                if (!take(run, (struct suspect){from, found.place + 1, found.pattern, true})) {
                    return false;
                }
            }
        }
        from = next;
    }
    return true;
}

/* Returns the start of the first line that it has not decided. */
static size_t try_suspects(struct run *run) {
    const struct suspects *suspects = &run->scratch->suspects;
    struct search *search = run->search;
    const struct suspect *end = suspects->items + suspects->count;
    search->debt = 0;
    for (const struct suspect *suspect = suspects->items; suspect < end && run->status == TRAWL_OK;
         suspect++) {
        if (suspect->from < search->resume) {
            continue;
        }
        if (is_overspent(run)) {
            return line_start(search->text, suspects->from, suspect->from);
        }
        struct finding found = find_any(run, *suspect);
        if (found.pattern != NO_PATTERN) {
            report(run, settle_line(run, suspect, found));
        }
    }
    return suspects->to;
}

trawl_status lines_scan(const struct regex *regex, struct scratch *scratch, struct search *search,
                        size_t to) {
    struct run run = {regex, scratch, search, TRAWL_OK};
    struct suspects *suspects = &scratch->suspects;
    const size_t unguarded = group_members(&regex->guard.groups, GROUP_UNGUARDED).count;
    const size_t all = group_members(&regex->guard.groups, GROUP_EVERY).count;
    suspects_begin(suspects, regex, search);
    while (search->position < to && run.status == TRAWL_OK && all > 0) {
        size_t from = search->position;
        run.status = suspects_gather(suspects, from, to);
        if (run.status == TRAWL_OK && !suspects->is_flooded && unguarded < all) {
            suspects->most_work = SIZE_MAX; /* what follows is no guard's fault */
            if (unguarded == 0 || sweep(&run, GROUP_UNGUARDED, from, take_as_suspect)) {
                suspects_merge(suspects);
                from = try_suspects(&run);
            } else if (suspects_narrow(suspects)) {
                continue;
            }
        }
        if (from < suspects->to) {
            sweep(&run, GROUP_EVERY, from, take_as_answer);
        }
        search->position = suspects->to;
    }
    search->position = to;
    return run.status;
}
