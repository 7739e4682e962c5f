#include "regex/rules/each_walk.h"

#include "regex/rules/carry.h"

void each_walk_enter(struct each_walk *each, uint32_t state) {
    const bool is_over = each->dfa->has_failed || (dfa_header(each->dfa, state)->flags & IS_FINAL);
    each->walk.state = is_over ? state | DFA_STOPS : state & ~DFA_STOPS;
}

trawl_status each_walk_close(struct each_walk *each) {
    each_walk_enter(each, dfa_close(each->dfa, (uint32_t)each->walk.state));
    return each->dfa->has_failed ? TRAWL_ERROR_MEMORY : TRAWL_OK;
}

static inline trawl_status take_ends(struct rule_scan *scan, const struct each_walk *each,
                                     uint32_t id, size_t end) {
    struct row_header *header = dfa_header(each->dfa, id);
    if (each->take == NULL || (each->enough_touched > 0 && header->visit == each->dfa->visits)) {
        return TRAWL_OK;
    }
    header->visit = each->dfa->visits;
    const struct state *state = dfa_state(each->dfa, id);
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < state->ended_count && status == TRAWL_OK; i++) {
        status = each->take(scan, state->places[state->place_count + i], each->walk.fresh_at, end);
    }
    return status;
}

static bool has_enough(const struct rule_scan *scan, const struct each_walk *each) {
    return each->enough_touched > 0 && scan->touched_count >= each->enough_touched;
}

/* Takes a batch of steps in each lane, or stops before one that the cache lacks. The states with
 * ends are listed without a branch, and looked at afterwards. Returns how many those were. */
static ALWAYS_INLINE size_t step_lanes(struct rule_scan *scan, struct each_walk *walks,
                                       size_t lanes, size_t to, trawl_status *status) {
    enum { BATCH = 32 };
    const struct dfa *dfa = walks->dfa;
    const uint8_t *text = scan->view.text;
    uint32_t listed[BATCH * MOST_LANES];
    uint8_t offsets[BATCH * MOST_LANES];
    uint32_t states[MOST_LANES];
    size_t count = 0;
    const size_t from = walks->walk.at;
    size_t at = from;
    for (size_t k = 0; k < lanes; k++) {
        states[k] = (uint32_t)walks[k].walk.state;
    }
    for (const size_t end = min_size(min_size(at + BATCH, to), usual_length(dfa, text_of(scan)));
         at < end; at++) {
        const uint32_t *column = column_at(dfa->words, dfa->alphabet.columns[text[at]]);
        uint32_t next[MOST_LANES];
        bool is_unknown = false;
        UNROLLED
        for (size_t k = 0; k < lanes; k++) {
            is_unknown |= (next[k] = column[states[k]]) == DFA_UNKNOWN;
        }
        if (RARELY(is_unknown)) {
            break;
        }
        UNROLLED
        for (size_t k = 0; k < lanes; k++) {
            listed[count] = states[k] = next[k] & ~DFA_SPECIAL;
            offsets[count] = (uint8_t)(at - from);
            count += states[k] & DFA_MATCHES;
        }
    }
    for (size_t i = 0; i < count && *status == TRAWL_OK; i++) {
        *status = take_ends(scan, walks, listed[i], from + offsets[i]);
    }
    for (size_t k = 0; k < lanes; k++) {
        walks[k].walk.at = at;
        walks[k].walk.state = states[k];
    }
    return count;
}

trawl_status each_walk_together(struct rule_scan *scan, struct each_walk *walks, size_t count,
                                size_t to) {
    trawl_status status = TRAWL_OK;
    for (size_t from = SIZE_MAX; from != walks->walk.at && status == TRAWL_OK;) {
        from = walks->walk.at;
        if (count == 2) {
            step_lanes(scan, walks, 2, to, &status);
        } else if (count == 3) {
            step_lanes(scan, walks, 3, to, &status);
        } else {
            step_lanes(scan, walks, MOST_LANES, to, &status);
        }
    }
    return status;
}

trawl_status each_walk_to(struct rule_scan *scan, struct each_walk *each, size_t to) {
    const struct tier *tier = scan->set->regex->tier;
    const struct text text = text_of(scan);
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && each->walk.at < to && !walk_is_over(&each->walk)) {
        struct walk walk = each->walk;
        walk.matching = 0;
        walk_forward(each->dfa, tier, text, &walk, to);
        each->walk = walk;
        if (!walk_is_over(&walk) || !(walk.state & DFA_MATCHES)) {
            break;
        }
        each->walk.state &= ~DFA_STOPS;
        status = take_ends(scan, each, (uint32_t)walk.state, walk.match_at);
        /* A rule such as `\w+` ends at most bytes, and leaving the loop for each would be dear. */
        while (status == TRAWL_OK && each->enough_touched > 0 && !has_enough(scan, each) &&
               step_lanes(scan, each, 1, to, &status) > 0) {
        }
        each_walk_enter(each, (uint32_t)each->walk.state);
        each->walk.state |= has_enough(scan, each) ? DFA_STOPS : 0;
    }
    return each->dfa->has_failed ? TRAWL_ERROR_MEMORY : status;
}

trawl_status each_walk_carry(struct rule_scan *scan, const struct each_walk *each, uint32_t owner) {
    if (walk_is_over(&each->walk) || each->walk.at > scan->view.length) {
        return TRAWL_OK;
    }
    const struct state *state = dfa_state(each->dfa, (uint32_t)each->walk.state);
    return carry_add(&scan->next_carry, scan->arena, owner, state->places, state->place_count)
               ? TRAWL_OK
               : TRAWL_ERROR_MEMORY;
}
