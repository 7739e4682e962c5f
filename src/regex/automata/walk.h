/* Runs a DFA over a text. The loops are inline, since many searches take only a few steps. */
#ifndef TRAWL_REGEX_AUTOMATA_WALK_H
#define TRAWL_REGEX_AUTOMATA_WALK_H

#include "dispatch/tier.h"
#include "regex/automata/dfa.h"

struct text {
    const uint8_t *bytes;
    size_t length;
};

struct walk {
    size_t at;
    size_t state;    /* with DFA_STOPS once the walk is over */
    size_t matching; /* the last state that had a match, or 0 */
    size_t match_at; /* where that match ends, or going backward starts */
    size_t fresh_at; /* no thread that is alive or has matched started before it */
};

static inline bool walk_is_over(const struct walk *walk) {
    return (walk->state & DFA_STOPS) != 0;
}

/* As side_behind, after a byte that must be decoded. */
neighbour wide_side_behind(const struct dfa *dfa, struct text text, size_t at);

/* What lies before a position, as far as the DFA cares. */
static ALWAYS_INLINE neighbour side_behind(const struct dfa *dfa, struct text text, size_t at,
                                           bool by_lines) {
    if (!dfa->starts_by_looking_behind) {
        return SIDE_OTHER;
    }
    if (at == 0 || (by_lines && text.bytes[at - 1] == '\n')) {
        return SIDE_EDGE;
    }
    return text.bytes[at - 1] < dfa->alphabet.first_decoded
               ? dfa->alphabet.neighbours[text.bytes[at - 1]]
               : wide_side_behind(dfa, text, at);
}

/* What lies after one, for a backward search. */
neighbour side_beyond(const struct dfa *dfa, struct text text, size_t at);

/* The bytes that have their usual columns. To Perl's `$`, a last newline is unlike the others. */
static ALWAYS_INLINE size_t usual_length(const struct dfa *dfa, struct text text) {
    return text.length - (dfa->alphabet.has_perl_end && ends_in_newline(text.bytes, text.length));
}

/* Adding the column first keeps that sum off the chain of loads from state to state. */
static ALWAYS_INLINE const uint32_t *column_at(const uint32_t *words, size_t column) {
    return opaque(words + column);
}

/* Without a branch: where a match ends is too hard to predict. */
static ALWAYS_INLINE void enter(struct walk *walk, size_t state, size_t at) {
    walk->state = state;
    walk->matching = choose(state & DFA_MATCHES, state, walk->matching);
    walk->match_at = choose(state & DFA_MATCHES, at, walk->match_at);
    walk->fresh_at = choose(state & DFA_FRESH, at, walk->fresh_at);
}

struct slow_step {
    uint32_t next;
    uint32_t bytes;
};

/* The code of the character of two bytes, or of three, that these are; NO_CODE if they are not. */
static ALWAYS_INLINE uint32_t code_of_pair(const uint8_t *bytes) {
    const unsigned lead = bytes[0] - 0xC2U;
    const unsigned tail = bytes[1] - 0x80U;
    return lead < 0xE0 - 0xC2 && tail < 64 ? (lead + 2) << 6 | tail : NO_CODE;
}

/* It lets surrogates pass, since no column is ever named by one. */
static ALWAYS_INLINE uint32_t code_of_triple(const uint8_t *bytes) {
    const unsigned lead = bytes[0] - 0xE0U;
    const unsigned middle = bytes[1] - 0x80U;
    const unsigned tail = bytes[2] - 0x80U;
    const uint32_t code = lead << 12 | middle << 6 | tail;
    return lead < 16 && (middle | tail) < 64 && code >= FIRST_THREE_BYTE_CODE ? code : NO_CODE;
}

/* The transition on a character past ASCII, if the cache has it. */
static ALWAYS_INLINE struct slow_step step_on_code(const struct dfa *dfa, size_t state,
                                                   uint32_t code, uint32_t bytes) {
    const uint32_t column = code != NO_CODE && dfa->alphabet.unit == UNIT_CHARACTER
                                ? wide_column(&dfa->wide, code)
                                : NO_COLUMN;
    return (struct slow_step){column != NO_COLUMN ? dfa->words[state + column] : DFA_UNKNOWN,
                              bytes};
}

/* Takes the unit that holds the byte at `at`, or the edge if there is no such byte. The walk's
 * `matching` goes in and out through the DFA's `kept`. */
struct slow_step step_slowly(struct dfa *dfa, uint32_t state, struct text text, size_t at);

static ALWAYS_INLINE struct slow_step step_keeping(struct dfa *dfa, struct walk *walk,
                                                   struct text text, size_t at) {
    dfa->kept = (uint32_t)walk->matching;
    const struct slow_step step = step_slowly(dfa, (uint32_t)walk->state, text, at);
    walk->matching = dfa->kept;
    dfa->kept = 0;
    return step;
}

/* Reads the symbols that start below `to`, where the text's length stands for its edge. The walk
 * must not be over. */
static ALWAYS_INLINE void walk_forward(struct dfa *dfa, const struct tier *tier, struct text text,
                                       struct walk *walk, size_t to) {
    const uint8_t *columns = dfa->alphabet.columns;
    const size_t inner = min_size(to, usual_length(dfa, text));
    while (walk->at < to) {
        const uint32_t *words = dfa->words;
        struct slow_step step = {DFA_UNKNOWN, 1};
        for (; walk->at < inner; walk->at++) {
            step.next = column_at(words, columns[text.bytes[walk->at]])[walk->state];
            if (RARELY(step.next & DFA_SPECIAL)) {
                break;
            }
            enter(walk, step.next, walk->at);
        }
        if (walk->at >= inner) {
            if (walk->at >= to) {
                return;
            }
            step.next = words[walk->state + dfa->alphabet.edge_column + (walk->at < text.length)];
        } else if (step.next == DFA_UNKNOWN && walk->at + 1 < text.length) {
            const uint8_t *bytes = text.bytes + walk->at;
            step = bytes[0] >= 0xE0 && walk->at + 2 < text.length
                       ? step_on_code(dfa, walk->state, code_of_triple(bytes), 3)
                       : step_on_code(dfa, walk->state, code_of_pair(bytes), 2);
        }
        if (RARELY(step.next == DFA_UNKNOWN)) {
            step = step_keeping(dfa, walk, text, walk->at);
        } else if (step.next & DFA_SKIPS) {
            step.next &= ~DFA_SKIPS;
            const size_t exit = tier->find_member(&dfa_header(dfa, step.next)->exits, text.bytes,
                                                  walk->at + 1, inner);
            dfa_note_skip(dfa, step.next, exit - walk->at);
            walk->at = exit - 1;
        }
        enter(walk, step.next, walk->at);
        walk->at += step.bytes;
        if (step.next & DFA_STOPS) {
            return;
        }
    }
}

/* The least position from `floor` on where the backward search that `start` begins at `at` has a
 * match, or SIZE_MAX. `*reached` is set to the least position that it came to. */
size_t walk_backward(struct dfa *dfa, const struct tier *tier, struct text text, uint32_t start,
                     size_t at, size_t floor, size_t *reached);

/* The leftmost start from `floor` on of the pattern's matches that end at `end`, or SIZE_MAX. */
size_t find_start(struct dfa *dfa, const struct tier *tier, struct text text, uint32_t pattern,
                  size_t end, size_t floor);

#endif
