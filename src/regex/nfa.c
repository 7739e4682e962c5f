#include "regex/nfa.h"

#include "base/sort.h"

static const struct thread *threads_of(const struct nfa *nfa) {
    return nfa->threads.data;
}

static size_t thread_count(const struct nfa *nfa) {
    return nfa->threads.length / sizeof(struct thread);
}

static trawl_match match_at(const struct stepper *stepper, size_t index, uint64_t now) {
    const uint32_t pattern = stepper->matched[index];
    return (trawl_match){stepper->match_starts[pattern], now, pattern, 0};
}

static trawl_status step_all(const struct nfa *nfa, struct stepper *stepper, struct search *search,
                             struct seeds patterns, uint64_t now) {
    for (size_t i = 0; i < thread_count(nfa); i++) {
        stepper_follow(stepper, threads_of(nfa)[i]);
    }
    for (size_t i = 0; i < patterns.count; i++) {
        stepper_seed(stepper, patterns.items[i], now);
    }
    sort_ascending(stepper->matched, stepper->matched_count);
    for (size_t i = 0; i < stepper->matched_count; i++) {
        const trawl_match match = match_at(stepper, i, now);
        if (search->on_match(&match, search->user) != 0) {
            return TRAWL_STOPPED;
        }
    }
    return TRAWL_OK;
}

/* Puts a match in the place of those that it overturns. Returns false when out of memory. */
static bool claim(struct nfa *nfa, enum goal goal, trawl_match match) {
    const trawl_match *waiting = nfa->waiting.data;
    size_t count = nfa->waiting.length / sizeof match;
    for (; count > nfa->reported && waiting[count - 1].start >= match.start; count--) {
        const trawl_match *last = &waiting[count - 1];
        if (goal == GOAL_LONGEST && last->start == match.start &&
            (last->end != match.end ? last->end > match.end : last->pattern < match.pattern)) {
            return true;
        }
    }
    if (match.start == match.end && match.end == nfa->last_end) {
        return true; /* an empty match does not follow straight on another */
    }
    nfa->waiting.length = count * sizeof match;
    nfa->last_end = match.end;
    return buffer_append(&nfa->waiting, nfa->arena, &match, sizeof match);
}

static bool step_leftmost(struct nfa *nfa, struct stepper *stepper, enum goal goal,
                          struct seeds patterns, const trawl_match *rival, uint64_t now) {
    for (size_t i = 0; i < thread_count(nfa); i++) {
        if (stepper->matched_count > 0 &&
            (goal == GOAL_FIRST || threads_of(nfa)[i].start > match_at(stepper, 0, now).start)) {
            break;
        }
        stepper_follow(stepper, threads_of(nfa)[i]);
    }
    if (stepper->matched_count > 0) {
        if (!claim(nfa, goal, match_at(stepper, 0, now))) {
            return false;
        }
        stepper_forget_marks(stepper); /* some are of ways that the match has cut off */
    }
    if (nfa->last_end != NO_OFFSET && nfa->last_end > now) {
        return true;
    }
    for (size_t i = 0; i < patterns.count; i++) {
        if (goal == GOAL_FIRST &&
            (stepper->matched_count > 0 || (rival != NULL && patterns.items[i] > rival->pattern))) {
            break;
        }
        stepper_seed(stepper, patterns.items[i], now);
    }
    if (rival != NULL && (goal == GOAL_LONGEST || stepper->matched_count == 0)) {
        return claim(nfa, goal, *rival);
    }
    return stepper->matched_count == 0 || claim(nfa, goal, match_at(stepper, 0, now));
}

static trawl_status report_decided(struct nfa *nfa, struct search *search) {
    const uint64_t earliest = thread_count(nfa) > 0 ? threads_of(nfa)[0].start : NO_OFFSET;
    const trawl_match *waiting = nfa->waiting.data;
    const size_t count = nfa->waiting.length / sizeof *waiting;
    while (nfa->reported < count && waiting[nfa->reported].start < earliest) {
        if (search->on_match(&waiting[nfa->reported++], search->user) != 0) {
            return TRAWL_STOPPED;
        }
    }
    if (nfa->reported > 0 && 2 * nfa->reported >= count) {
        buffer_drop_front(&nfa->waiting, nfa->reported * sizeof *waiting);
        nfa->reported = 0;
    }
    return TRAWL_OK;
}

trawl_status nfa_step(struct nfa *nfa, struct stepper *stepper, struct search *search,
                      struct seeds patterns, const trawl_match *rival) {
    const size_t at = search->position++;
    const uint64_t now = search->base + at;
    const enum side before = stepper->program->has_looks
                                 ? side_before(search->text, search->length, at, false)
                                 : SIDE_OTHER;
    stepper_begin(stepper, before, symbol_at(search->text, search->length, at, false),
                  search->goal == GOAL_FIRST);
    if (search->goal == GOAL_ALL) {
        if (step_all(nfa, stepper, search, patterns, now) != TRAWL_OK) {
            return TRAWL_STOPPED;
        }
    } else if (!step_leftmost(nfa, stepper, search->goal, patterns, rival, now)) {
        return TRAWL_ERROR_MEMORY;
    }
    nfa->threads.length = 0;
    if (!buffer_append(&nfa->threads, nfa->arena, stepper->next,
                       stepper->next_count * sizeof *stepper->next)) {
        return TRAWL_ERROR_MEMORY;
    }
    return report_decided(nfa, search);
}
