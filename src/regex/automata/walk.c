#include "regex/automata/walk.h"

struct slow_step step_slowly(struct dfa *dfa, uint32_t state, struct text text, size_t at) {
    struct symbol symbol = symbol_at(text.bytes, text.length, at, false);
    uint32_t bytes = 1;
    if (dfa->alphabet.unit == UNIT_CHARACTER) {
        bytes = symbol.length;
        symbol.byte = symbol.index > 0 ? text.bytes[at - symbol.index] : symbol.byte;
        symbol.index = 0;
    }
    return (struct slow_step){dfa_step(dfa, state, symbol) & ~DFA_SKIPS, bytes};
}

/* A match at a position is known once the symbol before it is read, so that at `floor` is too. */
size_t walk_backward(struct dfa *dfa, const struct tier *tier, struct text text, uint32_t start,
                     size_t at, size_t floor, size_t *reached) {
    const uint8_t *columns = dfa->alphabet.columns;
    const size_t inner = max_size(floor, 1);
    size_t state = start;
    size_t found = SIZE_MAX;
    if (RARELY(at > usual_length(dfa, text)) && !(state & DFA_STOPS) && at >= floor) {
        state = step_slowly(dfa, start, text, at - 1).next;
        found = state & DFA_MATCHES ? at : found;
        at--;
    }
    while (!(state & DFA_STOPS) && at >= floor) {
        const uint32_t *words = dfa->words;
        struct slow_step step = {DFA_UNKNOWN, 1};
        for (; at >= inner; at--) {
            step.next = column_at(words, columns[text.bytes[at - 1]])[state];
            if (RARELY(step.next & DFA_SPECIAL)) {
                break;
            }
            state = step.next;
            found = choose(state & DFA_MATCHES, at, found);
        }
        if (at < inner) {
            if (at < floor) {
                break;
            }
            step.next = words[state + dfa->alphabet.edge_column];
        } else if (step.next == DFA_UNKNOWN && at >= 2) {
            step = at >= 3 && is_continuation(text.bytes[at - 2])
                       ? step_on_code(dfa, state, code_of_triple(text.bytes + at - 3), 3)
                       : step_on_code(dfa, state, code_of_pair(text.bytes + at - 2), 2);
        }
        if (RARELY(step.next == DFA_UNKNOWN)) {
            step = step_slowly(dfa, (uint32_t)state, text, at > 0 ? at - 1 : text.length);
        } else if (step.next & DFA_SKIPS) {
            step.next &= ~DFA_SKIPS;
            const size_t exit = tier->find_last_member(&dfa_header(dfa, step.next)->exits,
                                                       text.bytes, inner - 1, at - 1);
            dfa_note_skip(dfa, step.next, at - exit);
            at = exit + 1;
        }
        state = step.next | (at == 0 ? DFA_STOPS : 0);
        found = state & DFA_MATCHES ? at : found;
        at = excess(at, step.bytes);
    }
    *reached = at;
    return found;
}

neighbour wide_side_behind(const struct dfa *dfa, struct text text, size_t at) {
    const struct program *program = dfa->forward->program;
    return program->look_set_count == 0
               ? side_before(text.bytes, text.length, at, false)
               : usual_neighbour(&dfa->alphabet, program,
                                 neighbour_before(text.bytes, text.length, at));
}

neighbour side_beyond(const struct dfa *dfa, struct text text, size_t at) {
    const struct program *program = dfa->forward->program;
    if (!program->has_looks || at == text.length) {
        return program->has_looks ? SIDE_EDGE : SIDE_OTHER;
    }
    return at + 1 < text.length && text.bytes[at] <= LAST_ASCII
               ? dfa->alphabet.neighbours[text.bytes[at]]
               : usual_neighbour(&dfa->alphabet, program,
                                 seen_ahead(symbol_at(text.bytes, text.length, at, false)));
}

size_t find_start(struct dfa *dfa, const struct tier *tier, struct text text, uint32_t pattern,
                  size_t end, size_t floor) {
    const neighbour after = side_beyond(dfa, text, end);
    return walk_backward(dfa, tier, text, dfa_start(dfa, DFA_REVERSE, 0, after, pattern), end,
                         floor, &(size_t){0});
}
