/* The leftmost modes: a cluster of ends is one occurrence. docs/approximate.md gives the rule.
 *
 * The search for a pattern's next occurrence starts at the end of its last, which a window's finds
 * know nothing of. So a find only wakes its pattern, which is then followed with its own floor. */
#include "fuzzy/run.h"

static bool is_pending(const struct pattern_state *state) {
    return state->pending.start != TRAWL_UNSET;
}

static void settle(struct run *run, struct pattern_state *state) {
    run->finds.has_failed |=
        !buffer_append(&run->queue, run->finds.arena, &state->pending, sizeof state->pending);
    state->floor = state->pending.end;
    state->next = state->floor + 1;
    state->pending.start = TRAWL_UNSET;
    state->column.position = TRAWL_UNSET;
}

/* Returns false if the candidate is of the next occurrence. */
static bool weigh(struct pattern_state *state, const trawl_match *candidate) {
    trawl_match *pending = &state->pending;
    if (is_pending(state) && candidate->start >= state->first_end) {
        pending->end = candidate->start < pending->end ? state->first_end : pending->end;
        return false;
    }
    if (!is_pending(state) || candidate->distance < pending->distance) {
        *pending = *candidate;
        state->first_end = candidate->end;
    } else if (candidate->distance == pending->distance && candidate->start == pending->start) {
        pending->end = candidate->end;
    }
    return true;
}

/* Weighs the ends from `next` up to `to`, or until an occurrence is settled. */
static void weigh_ends(struct run *run, size_t index, struct stretch stretch, uint64_t to) {
    const struct approximate *pattern = &run->fuzzy->patterns[index];
    struct pattern_state *state = &run->states[index];
    const size_t first = finds_count(&run->finds);
    stretch.from = (size_t)(state->next - stretch.base);
    stretch.to = (size_t)(to - stretch.base);
    stretch.begin = state->floor > stretch.base ? (size_t)(state->floor - stretch.base) : 0;
    stretch.begin = max_size(stretch.begin, run_least_start(run, pattern, &stretch));
    stretch.from = max_size(stretch.from, stretch.begin);
    if (pattern->is_bounded) {
        stretch.begin = max_size(
            stretch.begin, approximate_lead(pattern, stretch.text, stretch.length, stretch.from));
        approximate_find(pattern, &stretch, &run->finds, true);
    } else {
        column_advance(&state->column, pattern, &stretch, &run->finds);
    }
    size_t i = first;
    while (i < finds_count(&run->finds) && weigh(state, finds_at(&run->finds, i))) {
        i++;
    }
    state->next = to;
    if (i < finds_count(&run->finds) ||
        (is_pending(state) && to > state->pending.end + approximate_reach(pattern))) {
        settle(run, state);
    }
    run->finds.matches.length = first * sizeof(trawl_match);
}

/* Weighs all ends below `least`, and then goes on while an occurrence is pending. */
static void follow(struct run *run, size_t index, const struct stretch *window, uint64_t least) {
    struct pattern_state *state = &run->states[index];
    const size_t reach = approximate_reach(&run->fuzzy->patterns[index]);
    const uint64_t most = window->base + window->to;
    for (;;) {
        const uint64_t limit = is_pending(state) ? most : least;
        const uint64_t worth = (is_pending(state) ? state->pending.end : state->next) + reach + 1;
        if (state->next < limit) {
            weigh_ends(run, index, *window, worth < most ? worth : most);
        } else if (is_pending(state) && window->to > window->length) {
            settle(run, state);
        } else {
            return;
        }
    }
}

static void list(struct run *run, uint32_t index) {
    if (!run->states[index].is_listed) {
        run->states[index].is_listed = true;
        buffer_append(&run->followed, run->finds.arena, &index, sizeof index); /* there is room */
    }
}

uint64_t occurrences_gather(struct run *run, const struct stretch *window) {
    const struct fuzzy *fuzzy = run->fuzzy;
    const uint64_t to = window->base + window->to;
    const uint32_t *unfiltered = fuzzy->unfiltered.data;
    for (size_t i = 0; i < fuzzy->unfiltered.length / sizeof *unfiltered; i++) {
        if (!fuzzy->patterns[unfiltered[i]].is_bounded) {
            run_state(run, unfiltered[i]);
            list(run, unfiltered[i]);
        }
    }
    uint32_t *followed = run->followed.data;
    for (size_t i = 0; i < run->followed.length / sizeof *followed; i++) {
        follow(run, followed[i], window,
               fuzzy->patterns[followed[i]].is_bounded ? window->base + window->from : to);
    }
    for (size_t i = 0; i < finds_count(&run->finds); i++) {
        const trawl_match find = *finds_at(&run->finds, i);
        struct pattern_state *state = run_state(run, find.pattern);
        if (find.end >= state->next) {
            state->next = find.end;
            follow(run, find.pattern, window, find.end + 1);
            list(run, find.pattern);
        }
    }
    uint64_t horizon = window->to > window->length ? to : to > fuzzy->reach ? to - fuzzy->reach : 0;
    size_t kept = 0;
    for (size_t i = 0; i < run->followed.length / sizeof *followed && window->to <= window->length;
         i++) {
        struct pattern_state *state = &run->states[followed[i]];
        const struct approximate *pattern = &fuzzy->patterns[followed[i]];
        const uint64_t oldest = pattern->is_bounded ? to : column_oldest(&state->column, pattern);
        horizon = oldest < horizon ? oldest : horizon;
        horizon = state->pending.start < horizon ? state->pending.start : horizon;
        state->is_listed = is_pending(state);
        followed[kept] = followed[i];
        kept += state->is_listed;
    }
    run->followed.length = kept * sizeof *followed;
    return horizon;
}
