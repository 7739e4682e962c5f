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

bool check_outsider(const struct sample *sample) {
    struct byte_map map = {0};
    bool is_flagged[128] = {false};
    for (size_t i = random_below(sample->random, 3); i > 0; i--) {
        uint8_t byte = random_letter(sample) & 127;
        is_flagged[byte] = true;
        byte_map_flag(&map, byte);
    }
    size_t expected = sample->length;
    for (size_t at = sample->length + 1; at-- > excess(sample->length, EVERY_LENGTH_UP_TO);) {
        expected = at < sample->length && (sample->text[at] > 127 || is_flagged[sample->text[at]])
                       ? at
                       : expected;
        const struct outsiders found =
            sample->tier->find_outsider(&map, sample->text, sample->length, at);
        bool is_right = found.first == expected;
        for (size_t i = 0; i < 64 && found.next >> i != 0 && expected + i < sample->length; i++) {
            const uint8_t byte = sample->text[expected + i];
            is_right &= (found.next >> i & 1) == (byte > 127 || is_flagged[byte]);
        }
        if (!is_right) {
            return false;
        }
    }
    return true;
}

static bool bit_at(struct streams *streams, size_t stream, size_t at) {
    return stream_at(streams, stream)[at / 64] >> at % 64 & 1;
}

/* Step i reads a class and the step before, and is checked against what the kernel left in them. */
bool check_streams(const struct sample *sample) {
    static struct streams streams;
    struct stream_program program = {.class_count = 1,
                                     .step_count = STREAM_COUNT - FIRST_STATE_STREAM};
    const uint8_t outsider = random_letter(sample) & 127;
    byte_map_flag(&program.outsiders[0], outsider);
    for (size_t i = 0; i < program.step_count; i++) {
        program.steps[i] =
            (struct stream_step){(uint8_t)random_below(sample->random, STREAM_AND_NOT + 1),
                                 (uint8_t)(FIRST_STATE_STREAM + i),
                                 (uint8_t)(i > 0 ? FIRST_STATE_STREAM + i - 1 : HIGH_STREAM),
                                 (uint8_t)random_below(sample->random, FIRST_CLASS_STREAM + 1)};
    }
    const size_t length = min_size(sample->length, STREAM_BYTES);
    sample->tier->run_streams(&program, sample->text, length, &streams);
    bool is_right = true;
    for (size_t at = 0; at < length; at++) {
        is_right &=
            bit_at(&streams, FULL_STREAM, at) &&
            bit_at(&streams, HIGH_STREAM, at) == (sample->text[at] > 127) &&
            bit_at(&streams, FIRST_CLASS_STREAM, at) == ((sample->text[at] & 127) != outsider);
        for (const struct stream_step *step = program.steps;
             step < program.steps + program.step_count; step++) {
            const bool a = bit_at(&streams, step->a, at);
            const bool b = bit_at(&streams, step->b, at);
            const bool follows_b = at > 0 && bit_at(&streams, step->b, at - 1);
            const bool by_op[] = {follows_b && bit_at(&streams, step->a, at - 1),
                                  a || (follows_b && bit_at(&streams, step->out, at - 1)),
                                  a || b,
                                  a && b,
                                  a != b,
                                  a && !b};
            is_right &= bit_at(&streams, step->out, at) == by_op[step->op];
        }
    }
    return is_right;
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
