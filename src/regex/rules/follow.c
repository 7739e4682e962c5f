/* One rule's course, on the DFA unless it has a bit NFA. */
#include "regex/rules/follow.h"

#include "base/sort.h"
#include "regex/rules/bit_nfa.h"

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
