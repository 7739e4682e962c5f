/* The kernels that run automata and programs. */
#include "sample.h"

/* A shift register of one bit for each byte, which forgets as an Aho-Corasick automaton does. */
static unsigned shift_in(unsigned state, size_t byte, size_t memory) {
    return (state << 1 | (unsigned)__builtin_parityll(byte)) & ((1U << memory) - 1);
}

static uint8_t packed_state(unsigned state) {
    return (uint8_t)(state | (state % 3 == 1 ? PACKED_ACCEPTS : 0));
}

static bool check_automaton(const struct sample *sample, bool packed) {
    static uint8_t rows[256 * WIDE_STATES];
    static uint32_t table[2 * WIDE_STATES];
    static uint32_t states[LONGEST_TEXT + WIDEST_VECTOR];
    const bool is_wide = sample->tier->packed_states == WIDE_STATES && sample->length % 2 == 0;
    const bool backward = random_below(sample->random, 2) == 0;
    struct transitions transitions = {
        rows, is_wide ? WIDE_STATES : NARROW_STATES, table, {0}, is_wide ? 6 : 4};
    for (size_t byte = 0; byte < 256; byte++) {
        transitions.classes[byte] = (uint8_t)__builtin_parityll(byte);
        for (unsigned state = 0; state < transitions.row_length; state++) {
            unsigned next = shift_in(state, byte, transitions.memory);
            rows[byte * transitions.row_length + state] = packed_state(next);
            table[2 * state + transitions.classes[byte]] = 2 * next;
        }
    }
    (packed ? sample->tier->run_packed : run_table)(&transitions, sample->text, sample->length,
                                                    backward, states);
    unsigned state = 0;
    for (size_t i = 0; i < sample->length; i++) {
        size_t at = backward ? sample->length - 1 - i : i;
        state = shift_in(state, sample->text[at], transitions.memory);
        if (states[at] != (packed ? packed_state(state) * 0x01010101U : 2 * state)) {
            return false;
        }
    }
    return true;
}

bool check_packed(const struct sample *sample) {
    return check_automaton(sample, true);
}

bool check_table(const struct sample *sample) {
    return check_automaton(sample, false);
}

bool check_selection(const struct sample *sample) {
    static uint32_t states[LONGEST_TEXT + WIDEST_VECTOR];
    static uint32_t indexes[LONGEST_TEXT + WIDEST_VECTOR];
    const uint32_t flag = 1U << random_below(sample->random, 8);
    for (size_t i = 0; i < sample->length + WIDEST_VECTOR; i++) {
        states[i] = i < sample->length ? sample->text[i] : flag;
    }
    size_t count = sample->tier->select_states(states, sample->length, flag, indexes);
    size_t seen = 0;
    for (size_t i = 0; i < sample->length; i++) {
        if ((states[i] & flag) && (seen == count || indexes[seen++] != i)) {
            return false;
        }
    }
    return seen == count;
}
