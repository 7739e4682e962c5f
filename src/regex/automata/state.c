#include "regex/automata/state.h"

#include "base/sort.h"

enum { ORIGIN = 0 }; /* a thread's label is the number of its group */

void state_begin_backward(struct state *state, const struct program *program, uint32_t pattern) {
    if (state->kind == DFA_REVERSE) {
        state->places[state->place_count++] = program->rules[pattern].entry;
        return;
    }
    for (uint32_t pc = 0; pc < program->length; pc++) {
        state->places[state->place_count] = pc;
        state->place_count += takes_input(program->code[pc]);
    }
}

void state_after_match(struct state *to, const struct state *from) {
    *to = (struct state){.kind = from->kind,
                         .flags = STARTS_NEXT | STARTS_ALWAYS | DOOM_IS_AHEAD,
                         .pattern = NO_PATTERN};
    for (size_t i = 0; i < from->place_count; i++) {
        to->places[to->place_count] = from->places[i];
        to->place_count += from->places[i] != START_SEPARATOR;
    }
    to->doomed_count = to->place_count;
}

/* With UNIT_CHARACTER the symbol stands for all of its character, and so also ends it. */
static neighbour unit_behind(struct symbol symbol, enum unit unit) {
    symbol.index = unit == UNIT_CHARACTER ? (uint8_t)(symbol.length - 1) : symbol.index;
    return seen_behind(symbol);
}

static struct view view_from(const struct state *from, struct symbol symbol, enum unit unit,
                             const struct program *program) {
    struct view view = {
        .program = program, .symbol = symbol, .stops_at_match = from->kind == DFA_FIRST};
    const bool is_backward = from->kind >= DFA_REVERSE;
    if (program->has_looks) {
        view.before = is_backward ? unit_behind(symbol, unit) : from->last;
        view.after = is_backward ? from->last : seen_ahead(symbol);
    }
    /* A class takes a character at the first of its bytes that is read, and waits out the rest. */
    view.symbol.length = unit == UNIT_MIXED ? symbol.length : 1;
    view.symbol.index =
        (uint8_t)(is_backward ? view.symbol.length - 1 - symbol.index : symbol.index);
    return view;
}

static void step_doomed(struct state *to, const struct state *from, struct stepper *stepper) {
    if (from->flags & DOOM_IS_AHEAD) {
        to->place_count = from->doomed_count;
        memcpy(to->places, from->places, to->place_count * sizeof *to->places);
    } else {
        for (size_t i = 0; i < from->doomed_count; i++) {
            stepper_follow(stepper, (struct thread){0, from->places[i]});
        }
        for (; to->place_count < stepper->next_count; to->place_count++) {
            to->places[to->place_count] = stepper->next[to->place_count].place;
        }
        stepper->next_count = 0;
    }
    to->doomed_count = to->place_count;
    sort_ascending(to->places, to->doomed_count);
}

/* Returns the label for threads that start now. A match cuts off the threads that it beats. */
static uint64_t step_living(const struct state *from, struct stepper *stepper) {
    uint64_t group = from->flags & HAS_ORIGIN ? ORIGIN : ORIGIN + 1;
    for (size_t i = from->doomed_count; i < from->place_count; i++) {
        const bool ends_group = from->places[i] == START_SEPARATOR;
        if (stepper->matched_count > 0 && (from->kind == DFA_FIRST || ends_group)) {
            break;
        }
        if (ends_group) {
            group++;
        } else {
            stepper_follow(stepper, (struct thread){group, from->places[i]});
        }
    }
    return group + 1;
}

static bool may_start_at(const struct forward *forward, struct symbol symbol, size_t id) {
    const size_t row = (symbol.is_edge ? NO_BYTE : symbol.byte) * forward->starter_words;
    return forward->starters[row + id / 64] >> id % 64 & 1;
}

static void start_threads(const struct shortlist *shortlist, const struct forward *forward,
                          struct stepper *stepper, uint64_t group) {
    const struct view *view = &stepper->view;
    const uint32_t *patterns = shortlist->patterns;
    if (shortlist->count > MOST_SHORTLISTED) {
        memcpy((void *)&patterns, shortlist->patterns, sizeof patterns);
    }
    for (size_t i = 0, id = 0; !(view->stops_at_match && stepper->matched_count > 0); i++, id++) {
        id = shortlist->count == 0  ? next_starter(forward, view->symbol, id)
             : i < shortlist->count ? patterns[i]
                                    : SIZE_MAX;
        if (id >= view->program->rule_count) {
            break;
        }
        if (may_start_at(forward, view->symbol, id)) {
            stepper_start(stepper, id, group);
        }
    }
}

/* Where order means nothing the threads are sorted, so that equal sets are one state. */
static void list_living(struct state *to, const struct stepper *stepper) {
    const struct thread *next = stepper->next;
    size_t first = to->place_count;
    for (size_t i = 0; i < stepper->next_count; i++) {
        const bool starts_group =
            i > 0 && next[i].start != next[i - 1].start &&
            (to->kind == DFA_LONGEST || (to->kind == DFA_FIRST && next[i - 1].start == ORIGIN));
        if (starts_group) {
            sort_ascending(to->places + first, to->kind == DFA_FIRST ? 0 : to->place_count - first);
            to->places[to->place_count++] = START_SEPARATOR;
            first = to->place_count;
        }
        to->places[to->place_count++] = next[i].place;
    }
    sort_ascending(to->places + first, to->kind == DFA_FIRST ? 0 : to->place_count - first);
    if (to->kind <= DFA_LONGEST && stepper->next_count > 0 && next[0].start == ORIGIN) {
        to->flags |= HAS_ORIGIN;
    }
}

static void note_match(struct state *to, const struct stepper *stepper) {
    for (size_t i = 0; i < stepper->matched_count; i++) {
        to->pattern = stepper->matched[i] < to->pattern ? stepper->matched[i] : to->pattern;
    }
    if (to->kind <= DFA_LONGEST && stepper->match_starts[to->pattern] == ORIGIN) {
        to->flags |= MATCHED_ORIGIN;
    }
    if (to->kind < DFA_ALL) {
        to->flags &= (uint16_t) ~(STARTS_NEXT | STARTS_ALWAYS);
    }
}

static bool may_look_behind(const struct state *state, const struct program *program) {
    bool may = false;
    for (size_t i = 0; i < state->place_count && !may; i++) {
        const uint32_t place = state->places[i];
        may = place != START_SEPARATOR && place >> WAIT_SHIFT == 0 &&
              program->code[place].looks_behind;
    }
    return may || ((state->flags & STARTS_NEXT) && program->starts_by_looking_behind);
}

void state_step(struct state *to, const struct state *from, struct symbol symbol,
                const struct forward *forward, const struct program *program,
                struct stepper *stepper) {
    const bool keeps_starting = (from->flags & STARTS_ALWAYS) != 0;
    *to = (struct state){.kind = from->kind,
                         .flags = (from->flags & BY_LINES) |
                                  (keeps_starting ? STARTS_NEXT | STARTS_ALWAYS : 0),
                         .pattern = NO_PATTERN};
    symbol = (from->flags & BY_LINES) && symbol.byte == '\n' ? edge_symbol() : symbol;
    stepper_begin(stepper, view_from(from, symbol, forward->alphabet.unit, program));
    step_doomed(to, from, stepper);
    const uint64_t group = step_living(from, stepper);
    if ((from->flags & STARTS_NEXT) && (stepper->matched_count == 0 || to->kind > DFA_LONGEST)) {
        const bool is_fresh =
            stepper->next_count + stepper->matched_count == 0 && to->kind != DFA_ALL;
        to->flags |= is_fresh ? IS_FRESH : 0;
        start_threads(&from->shortlist, forward, stepper, is_fresh ? ORIGIN : group);
    }
    if (stepper->matched_count > 0) {
        note_match(to, stepper);
        stepper->next_count = to->kind == DFA_EARLIEST ? 0 : stepper->next_count;
    }
    list_living(to, stepper);
    if (to->kind == DFA_EACH) {
        to->ended_count = (uint32_t)stepper->matched_count;
        memcpy(to->places + to->place_count, stepper->matched,
               to->ended_count * sizeof *to->places);
        sort_ascending(to->places + to->place_count, to->ended_count);
    }
    if (to->flags & STARTS_NEXT) {
        to->shortlist = from->shortlist;
    }
    if (program->has_looks && may_look_behind(to, program)) {
        to->last =
            usual_neighbour(&forward->alphabet, forward->program,
                            to->kind >= DFA_REVERSE ? seen_ahead(symbol)
                                                    : unit_behind(symbol, forward->alphabet.unit));
    }
}
