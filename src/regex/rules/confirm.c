#include "regex/rules/confirm.h"

#include "regex/rules/follow.h"

/* What a rule's steps may spend, as an attempt counts it: at once, and for each byte of text. A
 * step takes as long as an automaton does for a few bytes. An irregular rule has a slower floor. */
enum { FREE_WORK = 2048, WORK_PER_BYTE = 12, IRREGULAR_FACTOR = 64 };

static size_t allowance(const struct set_rule *rule, size_t bytes) {
    return (FREE_WORK + WORK_PER_BYTE * bytes) * (rule->is_irregular ? IRREGULAR_FACTOR : 1);
}

static const void *build_steps(struct arena *arena, const void *root) {
    return compile_steps(arena, root);
}

/* NULL if it has none, for whatever reason. */
static inline const struct steps *steps_of(const struct rule_scan *scan, struct set_rule *rule,
                                           const struct node *root) {
    struct lazy *lazy = root == rule->core ? &rule->core_steps : &rule->whole_steps;
    const struct steps *steps =
        rule->has_steps ? lazy_get(lazy, scan->set->regex->automata.heap, build_steps, root) : NULL;
    return steps != NULL && steps->entry != NULL ? steps : NULL;
}

/* Leaves the attempt at the first start below `to` that matches or is not ruled out. */
static inline enum verdict try_starts(const struct steps *steps, struct attempt *attempt,
                                      size_t to) {
    const size_t inner = min_size(to, attempt->length);
    for (; seek_start(steps, attempt, inner); pass_failed_start(steps, attempt, inner)) {
        const enum verdict verdict =
            attempt->work > attempt->most_work ? ATTEMPT_GAVE_UP : backtrack(steps, attempt);
        if (verdict != ATTEMPT_FAILED || attempt->start + 1 == to) {
            return verdict;
        }
    }
    attempt->start = attempt->length;
    return to > inner && steps->entry->first.has_edge ? backtrack(steps, attempt) : ATTEMPT_FAILED;
}

static inline struct attempt attempt_from(const struct rule_scan *scan, size_t start,
                                          uint64_t *slots) {
    return (struct attempt){.tier = scan->set->regex->tier,
                            .text = scan->view.text,
                            .length = scan->view.length,
                            .start = start,
                            .end = ANY_END,
                            .slots = slots};
}

static trawl_status keep_first_end(struct rule_scan *scan, uint32_t rule, size_t earliest,
                                   size_t end) {
    (void)rule;
    (void)earliest;
    *(size_t *)scan->task = end;
    return TRAWL_STOPPED;
}

trawl_status find_first_end(struct rule_scan *scan, uint32_t id, struct starts starts,
                            size_t *end) {
    const struct course course = {.rule = id,
                                  .span = {0, scan->view.length + 1},
                                  .windows = &(struct chained_starts){starts, NO_WINDOW},
                                  .take = keep_first_end};
    void *task = scan->task;
    *end = SIZE_MAX;
    scan->task = end;
    const trawl_status status = follow_rule(scan, &course);
    scan->task = task;
    return status < 0 ? status : TRAWL_OK;
}

/* Takes all the starts from one on, since each window alone might read to the text's end. */
static NEVER_INLINE trawl_status decide_rest(struct rule_scan *scan, uint32_t rule, size_t from) {
    const struct text text = text_of(scan);
    trawl_match match = {.start = TRAWL_UNSET};
    size_t end = SIZE_MAX;
    const trawl_status status =
        scan->set->rules[rule].is_irregular
            ? regex_find_irregular(scan->set->regex, rule, GOAL_FIRST, text.bytes, text.length,
                                   from, &match, NULL, 0)
            : find_first_end(scan, rule, (struct starts){from, text.length + 1}, &end);
    scan->progress[rule].is_decided = true;
    if (match.start != TRAWL_UNSET || end != SIZE_MAX) {
        note_matched(scan, rule, (struct extent){end, end});
    }
    return status;
}

/* Whether a loose anchor is sure to take all the text before a position. */
static bool anchor_reaches(const struct rule_scan *scan, const struct set_rule *rule,
                           struct progress *progress, size_t at) {
    if (at <= rule->slack.longest && progress->anchor_reach < at) {
        progress->anchor_reach = scan->set->regex->tier->find_member(
            &rule->slack.barriers, scan->view.text, progress->anchor_reach, at);
    }
    return progress->anchor_reach >= at;
}

trawl_status confirm_any(struct rule_scan *scan, uint32_t id, struct starts starts) {
    struct set_rule *rule = &scan->set->rules[id];
    struct progress *progress = &scan->progress[id];
    const struct node *root = rule->core;
    if (rule->is_loose && !anchor_reaches(scan, rule, progress, starts.to - 1)) {
        root = scan->set->regex->exact_trees[id].root;
        starts = (struct starts){0, 1};
        progress->is_decided = true;
    }
    const struct steps *steps = steps_of(scan, rule, root);
    uint64_t slots[2];
    struct attempt attempt = attempt_from(scan, starts.from, slots);
    attempt.work = progress->work;
    attempt.most_work = allowance(rule, starts.to);
    const enum verdict verdict =
        steps != NULL ? try_starts(steps, &attempt, starts.to) : ATTEMPT_GAVE_UP;
    progress->work = attempt.work;
    if (verdict == ATTEMPT_MATCHED) {
        note_matched(scan, id, (struct extent){attempt.start, attempt.end});
    }
    /* A later hit's window may begin a little before this one's. */
    return verdict == ATTEMPT_GAVE_UP
               ? decide_rest(scan, id, rule->is_loose ? 0 : excess(attempt.start, LONGEST_NEEDLE))
               : TRAWL_OK;
}

static const void *build_stem_steps(struct arena *arena, const void *core) {
    struct forest forest = {.arena = arena};
    const struct node *stem = stem_of(&forest, core);
    return forest.has_failed ? NULL : compile_steps(arena, stem);
}

/* The starts from one on of a core that ends before `end`. */
static struct starts starts_before(const struct set_rule *rule, size_t from, size_t end) {
    const size_t to = excess(end, rule->core->facts.shortest);
    return (struct starts){from, rule->is_anchored && !rule->is_loose ? min_size(to, 1) : to};
}

/* Lowers the end as far as steps can. Returns the starts that they leave undecided. */
static struct starts lower_end(const struct rule_scan *scan, struct set_rule *rule,
                               struct starts starts, size_t *end) {
    const struct steps *steps =
        lazy_get(&rule->stem_steps, scan->set->regex->automata.heap, build_stem_steps, rule->core);
    uint64_t slots[2];
    struct attempt attempt = attempt_from(scan, starts.from, slots);
    attempt.wants_shortest = true;
    attempt.most_work = allowance(rule, *end - starts.from);
    while (starts.from < starts.to && steps != NULL && steps->entry != NULL) {
        attempt.start = starts.from;
        attempt.end = *end;
        const enum verdict verdict = try_starts(steps, &attempt, starts.to);
        if (verdict != ATTEMPT_MATCHED) {
            return verdict == ATTEMPT_FAILED ? (struct starts){0} : starts;
        }
        *end = min_size(attempt.end, *end);
        starts = starts_before(rule, attempt.start + 1, *end);
    }
    return starts;
}

trawl_status find_earlier_end(struct rule_scan *scan, uint32_t id, struct extent found,
                              size_t *end) {
    struct set_rule *rule = &scan->set->rules[id];
    struct starts starts = starts_before(rule, found.start, found.end);
    *end = found.end;
    if (starts.from < starts.to && rule->has_steps &&
        (!rule->is_loose || anchor_reaches(scan, rule, &scan->progress[id], starts.to - 1))) {
        starts = lower_end(scan, rule, starts, end);
    }
    if (starts.from >= starts.to) {
        return TRAWL_OK;
    }
    size_t earlier = SIZE_MAX;
    const trawl_status status =
        find_first_end(scan, id, rule->is_loose ? (struct starts){0, 1} : starts, &earlier);
    *end = min_size(earlier, *end);
    return status;
}

size_t find_near_start(struct rule_scan *scan, uint32_t id, size_t floor, size_t end) {
    enum { MOST_STARTS_TRIED = 32 };
    const struct node *root = scan->set->regex->exact_trees[id].root;
    const struct facts *facts = &root->facts;
    const size_t last = end - facts->shortest;
    if (facts->shortest == facts->longest) {
        return last;
    }
    const struct steps *steps =
        facts->longest - facts->shortest < MOST_STARTS_TRIED && facts->shortest > 0
            ? steps_of(scan, &scan->set->rules[id], root)
            : NULL;
    uint64_t slots[2];
    struct attempt attempt =
        attempt_from(scan, max_size(excess(end, facts->longest), floor), slots);
    attempt.end = end;
    attempt.most_work = FREE_WORK;
    return steps != NULL && try_starts(steps, &attempt, last + 1) == ATTEMPT_MATCHED ? attempt.start
                                                                                     : SIZE_MAX;
}

static NEVER_INLINE trawl_status leftmost_by_dfa(struct rule_scan *scan, uint32_t rule,
                                                 enum goal goal, struct starts starts,
                                                 struct rule_match *match) {
    const struct tier *tier = scan->set->regex->tier;
    const struct text text = text_of(scan);
    const size_t from = first_start(scan, starts.from);
    struct dfa *dfa = borrow_dfa(scan);
    if (dfa == NULL || from >= starts.to) {
        return dfa == NULL ? TRAWL_ERROR_MEMORY : TRAWL_OK;
    }
    const struct shortlist alone = shortlist_of(&rule, 1);
    struct walk walk = {.at = from,
                        .state = dfa_start_some(dfa, goal == GOAL_FIRST ? DFA_FIRST : DFA_LONGEST,
                                                STARTS_NEXT | STARTS_ALWAYS,
                                                side_behind(dfa, text, from, false), &alone),
                        .fresh_at = from};
    const size_t limit = scan->is_partial ? settled_length(scan->set, text) : text.length + 1;
    for (size_t until = starts.to; !walk_is_over(&walk) && walk.at < limit; until = limit) {
        walk_forward(dfa, tier, text, &walk, until);
        if (!walk_is_over(&walk)) {
            dfa->kept = (uint32_t)walk.matching;
            walk.state = dfa_close(dfa, (uint32_t)walk.state);
            walk.matching = dfa->kept;
            dfa->kept = 0;
        }
    }
    match->work += (walk.at - from) * WORK_PER_BYTE;
    if (scan->is_partial && !walk_is_over(&walk)) {
        match->is_blocked = true;
        match->start = walk.fresh_at;
    } else if (walk.matching != 0 && !dfa->has_failed) {
        match->end = walk.match_at;
        match->start = dfa_header(dfa, (uint32_t)walk.matching)->flags & MATCHED_ORIGIN
                           ? walk.fresh_at
                           : find_start(dfa, tier, text, rule, walk.match_at, walk.fresh_at);
    }
    return dfa->has_failed ? TRAWL_ERROR_MEMORY : TRAWL_OK;
}

trawl_status confirm_leftmost(struct rule_scan *scan, uint32_t id, enum goal goal,
                              struct starts starts, struct rule_match *match) {
    struct set_rule *rule = &scan->set->rules[id];
    const struct node *root = scan->set->regex->exact_trees[id].root;
    /* Steps cannot tell whether more text would change their answer. */
    const bool may_run_out =
        scan->is_partial &&
        lead_start(rule->whole, scan->set->regex->tier, scan->view.text, starts.from,
                   settled_length(scan->set, text_of(scan))) < starts.to;
    const struct steps *steps =
        goal == GOAL_FIRST && !may_run_out ? steps_of(scan, rule, root) : NULL;
    uint64_t slots[2];
    struct attempt attempt = attempt_from(scan, starts.from, slots);
    attempt.most_work = allowance(rule, starts.to - starts.from);
    const enum verdict verdict =
        steps != NULL ? try_starts(steps, &attempt, starts.to) : ATTEMPT_GAVE_UP;
    *match = (struct rule_match){.start = verdict == ATTEMPT_MATCHED ? attempt.start : SIZE_MAX,
                                 .end = attempt.end,
                                 .work = attempt.work,
                                 .is_undecided = verdict == ATTEMPT_GAVE_UP && rule->is_irregular};
    return verdict == ATTEMPT_GAVE_UP && !rule->is_irregular
               ? leftmost_by_dfa(scan, id, goal, (struct starts){attempt.start, starts.to}, match)
               : TRAWL_OK;
}
