#include "regex/packed.h"

#include "kernels/segments.h"

/* After a hit it waits for the line's end. A hit on the newline itself shares the start's moves. */
enum { START, WAITING, FIRST_FREE };
enum { LEAST_MEMORY = 160, MOST_ATTEMPTS = 8 };

struct numbering {
    uint32_t states[WIDE_STATES]; /* the lazy DFA's */
    size_t count, most;
};

/* Returns `most` if there is no room for another. */
static size_t number_of(struct numbering *numbering, uint32_t state) {
    size_t number = 0;
    while (number < numbering->count && numbering->states[number] != state) {
        number++;
    }
    if (number == numbering->count && number < numbering->most) {
        numbering->states[numbering->count++] = state;
    }
    return number;
}

/* Gives up at once if the cache is cleared. */
static bool fill_rows(struct packed_dfa *packed, struct dfa *dfa, uint32_t start, size_t most) {
    const size_t clearings = dfa->clearings;
    struct numbering numbering = {{[START] = start}, FIRST_FREE, most};
    for (size_t number = 0; number < numbering.count; number++) {
        for (unsigned byte = 0; byte < 256; byte++) {
            size_t next = byte == '\n' ? START : WAITING;
            if (number != WAITING && byte >= dfa->alphabet->first_wide) {
                next |= PACKED_ACCEPTS;
            } else if (number != WAITING) {
                struct symbol symbol = {byte <= LAST_ASCII ? byte : NO_CODE, (uint8_t)byte, 0, 1,
                                        false};
                uint32_t state = dfa_step(dfa, numbering.states[number], symbol);
                if (state == DFA_FAILED || dfa->clearings != clearings) {
                    return false;
                }
                next = state & DFA_STOPS ? next | PACKED_ACCEPTS : number_of(&numbering, state);
                if (!(state & DFA_STOPS) && next == most) {
                    return false;
                }
            }
            packed->rows[byte * most + number] = (uint8_t)next;
        }
    }
    return true;
}

bool packed_build(struct packed_dfa *packed, struct dfa *dfa, const struct tier *tier,
                  uint32_t seed) {
    packed->transitions.rows = packed->rows;
    packed->transitions.row_length = NARROW_STATES;
    for (size_t attempt = 0; attempt < MOST_ATTEMPTS; attempt++) {
        uint32_t start = dfa_start(dfa, DFA_IN_LINES, (struct seeds){&seed, 1}, SIDE_EDGE);
        const size_t clearings = dfa->clearings;
        if (start == DFA_FAILED) {
            return false;
        }
        if (fill_rows(packed, dfa, start, packed->transitions.row_length)) {
            return true;
        }
        if (dfa->clearings == clearings) {
            if (packed->transitions.row_length == tier->packed_states) {
                return false;
            }
            packed->transitions.row_length = tier->packed_states;
        }
    }
    return false;
}

static bool each_segment_meets_a_newline(const uint8_t *text, size_t length, size_t memory) {
    const struct segments segments = cut_segments(length, memory, false);
    for (ptrdiff_t k = 1; k < SEGMENT_COUNT && segments.steps > 0; k++) {
        if (memchr(text + k * segments.spacing, '\n', memory) == NULL) {
            return false;
        }
    }
    return true;
}

size_t packed_find(struct packed_dfa *packed, const struct tier *tier, const uint8_t *text,
                   size_t length, uint32_t *hits) {
    size_t memory = LEAST_MEMORY;
    while (!each_segment_meets_a_newline(text, length, memory)) {
        memory += memory / 2;
    }
    packed->transitions.memory = memory;
    tier->run_packed(&packed->transitions, text, length, false, packed->states);
    return tier->select_states(packed->states, length, PACKED_ACCEPTS, hits);
}
