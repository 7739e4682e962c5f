/* One rule's course, on the DFA unless it has a bit NFA. */
#include "regex/rules/follow.h"

#include "base/sort.h"
#include "regex/rules/bit_nfa.h"

void each_walk_enter(struct each_walk *each, uint32_t state) {
    const bool is_over = each->dfa->has_failed || (dfa_header(each->dfa, state)->flags & IS_FINAL);
    each->walk.state = is_over ? state : state & ~DFA_STOPS;
}

trawl_status each_walk_close(struct each_walk *each) {
    each_walk_enter(each, dfa_close(each->dfa, (uint32_t)each->walk.state));
    return each->dfa->has_failed ? TRAWL_ERROR_MEMORY : TRAWL_OK;
}

static trawl_status take_ends(struct rule_scan *scan, const struct each_walk *each, uint32_t id) {
    struct row_header *header = dfa_header(each->dfa, id);
    if (each->take == NULL || (each->enough_touched > 0 && header->visit == each->dfa->visits)) {
        return TRAWL_OK;
    }
    header->visit = each->dfa->visits;
    const struct state *state = dfa_state(each->dfa, id);
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < state->ended_count && status == TRAWL_OK; i++) {
        status = each->take(scan, state->places[state->place_count + i], each->walk.fresh_at,
                            each->walk.match_at);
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
        if (walk_is_over(&walk) && (walk.state & DFA_MATCHES)) {
            status = take_ends(scan, each, (uint32_t)walk.state);
            if (each->enough_touched == 0 || scan->touched_count < each->enough_touched) {
                each_walk_enter(each, (uint32_t)walk.state);
            }
        }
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

/* Goes on from the walk's position with its threads, those of `more`, and new ones if it is open.
 */
static trawl_status resume(struct rule_scan *scan, struct each_walk *each,
                           const struct shortlist *open, const struct record *more) {
    struct buffer *places = &scan->places;
    const struct state *state =
        walk_is_over(&each->walk) ? NULL : dfa_state(each->dfa, (uint32_t)each->walk.state);
    places->length = 0;
    if ((state != NULL && !buffer_append(places, scan->arena, state->places,
                                         state->place_count * sizeof *state->places)) ||
        (more != NULL &&
         !buffer_append(places, scan->arena, more->places, more->count * sizeof *more->places))) {
        return TRAWL_ERROR_MEMORY;
    }
    const size_t count = sort_distinct(places->data, places->length / sizeof(uint32_t));
    each_walk_enter(each, dfa_resume(each->dfa, scan->view.text, scan->view.length, each->walk.at,
                                     open, places->data, count));
    return each->dfa->has_failed ? TRAWL_ERROR_MEMORY : TRAWL_OK;
}

/* Reads up to `until`, with threads that start in the windows from `*next` on. */
static trawl_status advance(struct rule_scan *scan, const struct course *course,
                            struct each_walk *each, uint32_t *next, size_t until) {
    const struct shortlist alone = shortlist_of(&course->rule, 1);
    trawl_status status = TRAWL_OK;
    while (*next != NO_WINDOW && status == TRAWL_OK) {
        const struct starts starts = course->windows[*next].starts;
        const size_t from = min_size(first_start(scan, starts.from), until);
        status = each_walk_to(scan, each, from);
        each->walk.at = max_size(each->walk.at, from);
        if (status == TRAWL_OK && each->walk.at < min_size(starts.to, until)) {
            status = resume(scan, each, &alone, NULL);
            status =
                status == TRAWL_OK ? each_walk_to(scan, each, min_size(starts.to, until)) : status;
            status = status == TRAWL_OK ? each_walk_close(each) : status;
        }
        if (starts.to > until) {
            break;
        }
        *next = course->windows[*next].next;
    }
    status = status == TRAWL_OK ? each_walk_to(scan, each, until) : status;
    each->walk.at = max_size(each->walk.at, until);
    return status;
}

static trawl_status follow_by_dfa(struct rule_scan *scan, const struct course *course) {
    struct each_walk each = {.dfa = borrow_dfa(scan), .walk.state = DFA_STOPS};
    if (each.dfa == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    uint32_t next = course->first_window;
    trawl_status status = advance(scan, course, &each, &next, course->span.from);
    if (status == TRAWL_OK && course->carried != NULL) {
        status = resume(scan, &each, NULL, course->carried);
    }
    each.take = course->take;
    status = status == TRAWL_OK ? advance(scan, course, &each, &next, course->span.to) : status;
    return status == TRAWL_OK ? each_walk_carry(scan, &each, course->rule) : status;
}

trawl_status follow_rule(struct rule_scan *scan, const struct course *course) {
    struct set_rule *rule = &scan->set->rules[course->rule];
    if (!rule->fits_bit_nfa) {
        return follow_by_dfa(scan, course);
    }
    const struct bit_nfa *nfa = lazy_get(&rule->bit_nfa, scan->set->regex->automata.heap,
                                         bit_nfa_build, automaton_root(scan->set, course->rule));
    return nfa != NULL ? bit_nfa_follow(nfa, scan, course) : TRAWL_ERROR_MEMORY;
}
