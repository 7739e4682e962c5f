#include "regex/automata/nfa.h"

#include "base/sort.h"

static const struct thread *threads_of(const struct nfa *nfa) {
    return nfa->threads.data;
}

static size_t thread_count(const struct nfa *nfa) {
    return nfa->threads.length / sizeof(struct thread);
}

static trawl_match match_at(const struct stepper *stepper, size_t index, uint64_t now) {
    const uint32_t pattern = stepper->matched[index];
    return (trawl_match){.start = stepper->match_starts[pattern], .end = now, .pattern = pattern};
}

static trawl_status step_all(const struct nfa *nfa, const struct forward *forward,
                             struct stepper *stepper, struct search *search, uint64_t now) {
    const struct symbol symbol = stepper->view.symbol;
    for (size_t i = 0; i < thread_count(nfa); i++) {
        stepper_follow(stepper, threads_of(nfa)[i]);
    }
    for (size_t id = 0; (id = next_starter(forward, symbol, id)) < forward->program->rule_count;
         id++) {
        stepper_start(stepper, id, now);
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
    struct pending *pending = &nfa->pending;
    if (match.start == match.end && match.end == nfa->last_end) {
        return true; /* an empty match does not follow straight on another */
    }
    for (; pending->count > 0 && pending->last.start >= match.start; pending_drop_last(pending)) {
        const trawl_match *last = &pending->last;
        if (goal == GOAL_LONGEST && last->start == match.start &&
            (last->end != match.end ? last->end > match.end : last->pattern < match.pattern)) {
            return true;
        }
    }
    nfa->last_end = match.end;
    return pending_push(pending, nfa->arena, match);
}

static bool step_leftmost(struct nfa *nfa, const struct forward *forward, struct stepper *stepper,
                          enum goal goal, const trawl_match *outside, uint64_t now) {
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
    const size_t end =
        goal == GOAL_FIRST && outside != NULL ? outside->pattern : forward->program->rule_count;
    for (size_t id = 0; (id = next_starter(forward, stepper->view.symbol, id)) < end &&
                        !(goal == GOAL_FIRST && stepper->matched_count > 0);
         id++) {
        stepper_start(stepper, id, now);
    }
    if (outside != NULL && (stepper->matched_count == 0 ||
                            (goal == GOAL_LONGEST &&
                             (outside->end > now || outside->pattern < stepper->matched[0])))) {
        return claim(nfa, goal, *outside);
    }
    return stepper->matched_count == 0 || claim(nfa, goal, match_at(stepper, 0, now));
}

static trawl_status report_decided(struct nfa *nfa, struct search *search) {
    const uint64_t earliest = nfa_is_idle(nfa) ? NO_OFFSET : threads_of(nfa)[0].start;
    struct pending *pending = &nfa->pending;
    for (; pending->count > 0 && pending->first.start < earliest; pending_drop_first(pending)) {
        if (search->on_match(&pending->first, search->user) != 0) {
            return TRAWL_STOPPED;
        }
    }
    return TRAWL_OK;
}

trawl_status nfa_step(struct nfa *nfa, const struct forward *forward, struct stepper *stepper,
                      struct search *search, const trawl_match *outside) {
    const size_t at = search->position++;
    const uint64_t now = search->base + at;
    struct view view = view_at(forward->program, search->text, search->length, at);
    view.stops_at_match = search->goal == GOAL_FIRST;
    stepper_begin(stepper, view);
    if (search->goal == GOAL_ALL) {
        if (step_all(nfa, forward, stepper, search, now) != TRAWL_OK) {
            return TRAWL_STOPPED;
        }
    } else if (!step_leftmost(nfa, forward, stepper, search->goal, outside, now)) {
        return TRAWL_ERROR_MEMORY;
    }
    nfa->threads.length = 0;
    if (!buffer_append(&nfa->threads, nfa->arena, stepper->next,
                       stepper->next_count * sizeof *stepper->next)) {
        return TRAWL_ERROR_MEMORY;
    }
    return report_decided(nfa, search);
}

/* Starts ascend, so each is kept as its distance from the one before. */
void nfa_transfer(struct nfa *nfa, struct transfer *transfer) {
    const size_t count = transfer_count(transfer, &nfa->threads, nfa->arena, sizeof(struct thread));
    struct thread *threads = nfa->threads.data;
    for (size_t i = 0; i < count; i++) {
        const uint64_t previous = i > 0 ? threads[i - 1].start : 0;
        uint64_t distance = threads[i].start - previous;
        transfer_number(transfer, &distance);
        transfer_word(transfer, &threads[i].place);
        if (transfer->is_restoring) {
            threads[i].start = previous + distance;
        }
    }
    transfer_offset(transfer, &nfa->last_end);
    pending_transfer(&nfa->pending, nfa->arena, transfer);
}
