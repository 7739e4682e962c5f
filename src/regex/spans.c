/* The DFA finds the first end in a cluster of suspects, and the last place before it where nothing
 * was under way. The leftmost match starts between the two, so each start there is tried in turn.
 * What the DFA reads in vain is debt, and the NFA takes over a stretch that has too much of it. */
#include "regex/spans.h"

enum { LEAST_NFA_STRETCH = 1024, MOST_PATTERNS_TO_FLOOD = 64 };

/* Overlapping suspects, with the groups that may start anywhere. */
struct cluster {
    size_t from, to;
    struct seeds seeds;
    struct seeds patterns; /* its items are NULL until the NFA needs them */
};

struct run {
    const struct regex *regex;
    struct scratch *scratch;
    struct nfa *nfa;
    struct search *search;
    struct rivals *rivals;
    size_t to;
    size_t nfa_until;
    size_t earned_to;
    size_t next_suspect;
    struct cluster cluster; /* the first that ends past the position; at `to` if there is none */
};

static size_t add_group(const struct run *run, enum group group, size_t count) {
    const struct groups *groups = &run->regex->guard.groups;
    if (group_members(groups, group).count > 0) {
        run->scratch->suspects.seeds[count++] = group_seed(groups, group);
    }
    return count;
}

/* The window's next cluster from `from` on. It has no seeds if there is none. */
static struct cluster cluster_in_window(struct run *run, size_t from) {
    struct suspects *suspects = &run->scratch->suspects;
    size_t count = add_group(run, suspects->is_flooded ? GROUP_EVERY : GROUP_UNGUARDED, 0);
    if (!suspects->is_flooded) {
        count = add_group(run, GROUP_CROSSING, count);
        count = suspects->splits_line ? add_group(run, GROUP_FAR, count) : count;
    }
    while (run->next_suspect < suspects->count && suspects->items[run->next_suspect].to <= from) {
        run->next_suspect++;
    }
    size_t to = run->next_suspect < suspects->count ? suspects->items[run->next_suspect].from
                                                    : suspects->to;
    if (count == 0 || to <= from) {
        from = max_size(from, to);
        for (to = min_size(from + 1, suspects->to);
             run->next_suspect < suspects->count && suspects->items[run->next_suspect].from < to;
             run->next_suspect++) {
            to = max_size(to, suspects->items[run->next_suspect].to);
            suspects->seeds[count++] = suspects->items[run->next_suspect].seed;
        }
    }
    return (struct cluster){from, to, {suspects->seeds, seeds_tidy(suspects->seeds, count)}, {0}};
}

static trawl_status update_cluster(struct run *run) {
    struct suspects *suspects = &run->scratch->suspects;
    size_t from = run->search->position;
    while (run->cluster.to <= from ||
           (run->cluster.seeds.count == 0 && run->cluster.from < run->to)) {
        from = max_size(from, run->cluster.to);
        if (from >= run->to) {
            run->cluster = (struct cluster){.from = run->to, .to = SIZE_MAX};
            break;
        }
        if (from >= suspects->to) {
            run->next_suspect = 0;
            trawl_status status = suspects_gather(suspects, from, run->to);
            if (status != TRAWL_OK) {
                return status;
            }
        }
        run->cluster = cluster_in_window(run, from);
    }
    return TRAWL_OK;
}

/* The start of the first rival from the position on, or `to`. */
static size_t next_rival(const struct run *run) {
    struct rivals *rivals = run->rivals;
    const struct search *search = run->search;
    while (rivals->next != rivals->end && rivals->next->start < search->base + search->position) {
        rivals->next++;
    }
    return rivals->next != rivals->end
               ? min_size((size_t)(rivals->next->start - search->base), run->to)
               : run->to;
}

static trawl_status step_nfa(struct run *run, bool has_rival) {
    struct cluster *cluster = &run->cluster;
    struct seeds patterns = {0};
    if (cluster->from <= run->search->position) {
        if (cluster->patterns.items == NULL) {
            cluster->patterns =
                seeds_expand(&run->regex->guard.groups, cluster->seeds, run->scratch->expansion);
        }
        patterns = cluster->patterns;
    }
    return nfa_step(run->nfa, &run->scratch->stepper, run->search, patterns,
                    has_rival ? run->rivals->next : NULL);
}

/* Charges for what the DFA has read. Returns whether that is too much, by the time of `earned`. */
static bool overspends(struct run *run, const struct dfa_query *query, size_t reached,
                       size_t earned) {
    search_earn(run->search, &run->regex->plan.budget, excess(earned, run->earned_to));
    run->earned_to = max_size(run->earned_to, earned);
    run->search->debt += reached - query->from;
    return run->search->debt > run->regex->plan.budget.most_debt +
                                   run->regex->plan.budget.rate * (reached - query->from);
}

static void hand_to_nfa(struct run *run, size_t from, size_t until) {
    run->search->position = from;
    run->nfa_until = until;
}

static void repay_by_nfa(struct run *run, size_t from, size_t reached) {
    hand_to_nfa(run, from, reached + LEAST_NFA_STRETCH);
    run->search->debt = 0;
}

static trawl_status report(struct run *run, size_t start, size_t end, uint32_t pattern) {
    struct search *search = run->search;
    const trawl_match match = {search->base + start, search->base + end, pattern, 0};
    const bool is_repeat = match.end == run->nfa->last_end;
    search->position = max_size(end, start + 1);
    run->nfa->last_end = match.end;
    return !is_repeat && search->on_match(&match, search->user) != 0 ? TRAWL_STOPPED : TRAWL_OK;
}

/* Some match starts from `query.from` on, and ends at `first_end`. */
static trawl_status report_leftmost(struct run *run, struct dfa_query query, size_t first_end) {
    struct search *search = run->search;
    query.kind = search->goal == GOAL_FIRST ? DFA_FIRST : DFA_LONGEST;
    for (;; query.from++) {
        const struct dfa_result result = dfa_search(&run->scratch->dfa, &query);
        if (result.has_failed) {
            return TRAWL_ERROR_MEMORY;
        }
        if (!result.is_decided) {
            hand_to_nfa(run, query.from, run->to);
            return TRAWL_OK;
        }
        if (overspends(run, &query, result.reached, first_end)) {
            repay_by_nfa(run, query.from, result.reached);
            return TRAWL_OK;
        }
        if (result.pattern != NO_PATTERN) {
            return report(run, query.from, result.end, result.pattern);
        }
    }
}

/* Returns whether backtracking has decided the starts. It cannot tell when it needs more of a
 * stream, nor find the longest match unless it met no choice. */
static bool is_decided_by_backtracking(struct run *run, size_t seeded_to, trawl_status *status) {
    struct search *search = run->search;
    const uint32_t pattern = run->cluster.seeds.items[0];
    if (!run->regex->plan.backtracks || run->regex->guard.atoms.count == 0 ||
        seeded_to - search->position > LONGEST_LEAD || run->cluster.seeds.count != 1 ||
        pattern >= FIRST_GROUP_SEED || run->to <= search->length ||
        search->debt > run->regex->plan.budget.most_debt) {
        return false;
    }
    struct attempt attempt = {search->text,        search->length, false, ANY_END, NULL, 0,
                              STEPS_PER_BACKTRACK, false};
    const enum verdict verdict =
        backtrack_among(&run->regex->backtracker, &attempt, pattern, &search->position, seeded_to);
    search_earn(search, &run->regex->plan.budget, excess(seeded_to, run->earned_to));
    run->earned_to = max_size(run->earned_to, seeded_to);
    search->debt += BYTES_PER_STEP * (STEPS_PER_BACKTRACK - attempt.budget);
    if (verdict == ATTEMPT_FAILED) {
        search->position = seeded_to;
        return true;
    }
    if (verdict == ATTEMPT_MATCHED &&
        (search->goal == GOAL_FIRST || (search->goal == GOAL_LONGEST && !attempt.had_choice))) {
        *status = report(run, search->position, attempt.end, pattern);
        return true;
    }
    return false;
}

/* Decides some of the starts from the position up to `seeded_to`, or hands them to the NFA. */
static trawl_status search_by_dfa(struct run *run, size_t seeded_to) {
    struct search *search = run->search;
    struct suspects *suspects = &run->scratch->suspects;
    struct dfa_query query = {DFA_EARLIEST,     run->cluster.seeds, search->text, search->length,
                              search->position, seeded_to,          run->to};
    const struct dfa_result result = dfa_search(&run->scratch->dfa, &query);
    if (result.has_failed) {
        return TRAWL_ERROR_MEMORY;
    }
    if (!result.is_decided) {
        hand_to_nfa(run, result.idle, run->to);
    } else if (result.pattern != NO_PATTERN && search->goal == GOAL_ALL) {
        hand_to_nfa(run, result.idle, result.reached);
    } else if (result.pattern != NO_PATTERN) {
        query.from = result.idle;
        return report_leftmost(run, query, result.end);
    } else if (!overspends(run, &query, result.reached, seeded_to)) {
        search->position = seeded_to;
    } else if (rule_count(run->regex->program) <= MOST_PATTERNS_TO_FLOOD &&
               run->cluster.to < result.reached) {
        /* One pass with every pattern is cheaper than the NFA. */
        suspects_flood(suspects, result.reached);
        suspects->to = min_size(result.reached, run->to);
        run->cluster = cluster_in_window(run, seeded_to);
        search->position = seeded_to;
    } else {
        repay_by_nfa(run, seeded_to, result.reached);
    }
    return TRAWL_OK;
}

static trawl_status advance(struct run *run) {
    struct search *search = run->search;
    const size_t rival = next_rival(run);
    if (run->nfa->threads.length > 0 || rival == search->position) {
        return step_nfa(run, rival == search->position);
    }
    const uint64_t last_end = run->nfa->last_end;
    size_t next = min_size(run->cluster.from, rival);
    if (last_end != NO_OFFSET && last_end > search->base + search->position) {
        next = min_size((size_t)(last_end - search->base), run->to);
    }
    if (next > search->position) {
        search->position = next;
        return TRAWL_OK;
    }
    if (search->position < run->nfa_until) {
        return step_nfa(run, false);
    }
    const size_t seeded_to = min_size(run->cluster.to, rival);
    trawl_status status = TRAWL_OK;
    return is_decided_by_backtracking(run, seeded_to, &status) ? status
                                                               : search_by_dfa(run, seeded_to);
}

trawl_status spans_scan(const struct regex *regex, struct scratch *scratch, struct nfa *nfa,
                        struct search *search, size_t to, struct rivals *rivals) {
    struct run run = {.regex = regex,
                      .scratch = scratch,
                      .nfa = nfa,
                      .search = search,
                      .rivals = rivals,
                      .to = to,
                      .earned_to = search->position,
                      .nfa_until = regex->plan.uses_dfa ? 0 : SIZE_MAX};
    suspects_begin(&scratch->suspects, regex, search);
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && search->position < to) {
        status = update_cluster(&run);
        status = status == TRAWL_OK ? advance(&run) : status;
    }
    return status;
}
