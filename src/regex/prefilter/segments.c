#include "regex/prefilter/segments.h"

enum { LANES = 8, SEGMENT_BYTES = SEGMENTS_SPAN / LANES };

struct span {
    struct dfa *dfa;
    struct text text;
    size_t from;
    size_t clearings;
    uint64_t *ends;
};

static bool is_spoilt(const struct span *span) {
    return span->dfa->clearings != span->clearings || span->dfa->has_failed;
}

static inline uint32_t take(const struct span *span, uint32_t state, size_t offset) {
    struct dfa *dfa = span->dfa;
    const size_t at = span->from + offset;
    uint32_t next = dfa->words[state + dfa->alphabet.columns[span->text.bytes[at]]];
    if (RARELY(next == DFA_UNKNOWN)) {
        next = step_slowly(dfa, state, span->text, at).next;
    }
    span->ends[offset / 64] |= (uint64_t)(next & DFA_MATCHES) << offset % 64;
    return next;
}

/* Stops before a step on which some lane has a match or an unknown transition. */
static size_t run_in_step(const struct span *span, uint32_t *states, size_t offset) {
    const uint32_t *words = span->dfa->words;
    const uint8_t *columns = span->dfa->alphabet.columns;
    const uint8_t *bytes = span->text.bytes + span->from + offset;
    const uint8_t *end = bytes + SEGMENT_BYTES - offset;
    for (; bytes < end; bytes++) {
        uint32_t next[LANES];
        uint32_t any = 0;
        UNROLLED
        for (size_t k = 0; k < LANES; k++) {
            any |= next[k] = words[states[k] + columns[bytes[k * SEGMENT_BYTES]]];
        }
        if (RARELY(any & DFA_MATCHES)) { /* which DFA_UNKNOWN has too */
            break;
        }
        UNROLLED
        for (size_t k = 0; k < LANES; k++) {
            states[k] = next[k];
        }
    }
    return (size_t)(bytes - span->text.bytes) - span->from;
}

bool mark_ends_in_segments(struct dfa *dfa, struct text text, size_t from, bool by_lines,
                           uint32_t *state, uint64_t *ends) {
    const struct span span = {
        .dfa = dfa, .text = text, .from = from, .clearings = dfa->clearings, .ends = ends};
    const unsigned flags = STARTS_NEXT | STARTS_ALWAYS | (by_lines ? BY_LINES : 0);
    uint32_t starts[LANES];
    uint32_t states[LANES];
    memset(ends, 0, SEGMENTS_SPAN / 8);
    for (size_t k = 0; k < LANES; k++) {
        const neighbour side = side_behind(dfa, text, from + k * SEGMENT_BYTES, by_lines);
        states[k] = starts[k] =
            k == 0 && *state != 0 ? *state : dfa_start(dfa, DFA_ALL, flags, side, 0);
    }
    for (size_t offset = 0;
         !is_spoilt(&span) && (offset = run_in_step(&span, states, offset)) < SEGMENT_BYTES;
         offset++) {
        for (size_t k = 0; k < LANES && !is_spoilt(&span); k++) {
            states[k] = take(&span, states[k], k * SEGMENT_BYTES + offset);
        }
    }
    for (size_t k = 1; k < LANES && !is_spoilt(&span); k++) {
        uint32_t whole = states[k - 1];
        uint32_t part = starts[k];
        for (size_t offset = k * SEGMENT_BYTES;
             whole != part && offset < (k + 1) * SEGMENT_BYTES && !is_spoilt(&span); offset++) {
            part = take(&span, part, offset); /* known, since its lane has taken it */
            whole = take(&span, whole, offset);
        }
        states[k] = whole != part ? whole : states[k];
    }
    *state = states[LANES - 1];
    return !is_spoilt(&span);
}
