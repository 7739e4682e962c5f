/* What a DFA's state stands for, and how the next one follows from it: the subset construction.
 *
 * A state is a list of the NFA's threads, the most preferred first, with a few flags. It learns of
 * a match one symbol late, since a look may depend on that symbol. Beyond the textbook it tracks
 * two things.
 *
 * Its origin. When no older thread outlives a symbol, the state is fresh, and the threads that
 * started at that symbol are its origin. If one of them matches, the match starts at the last fresh
 * position, and no reverse search is needed.
 *
 * Doomed threads. A search reads on past its match while preferred threads live. If it then reports
 * that match, they have all failed. The next search may carry them along, and drop any thread that
 * meets one. So `.*x|a` reads a run of a's twice, and not once for each match. This is Reps'
 * memoization for maximal munch (TOPLAS 1998), with no table. */
#ifndef TRAWL_REGEX_AUTOMATA_STATE_H
#define TRAWL_REGEX_AUTOMATA_STATE_H

#include "regex/automata/automata.h"
#include "regex/automata/stepper.h"

enum dfa_kind {
    DFA_FIRST,    /* the leftmost match, and the most preferred */
    DFA_LONGEST,  /* the leftmost match, and the longest */
    DFA_EARLIEST, /* the first end of any match */
    DFA_ALL,      /* every end */
    DFA_EACH,     /* every end, with all the patterns that have it; a walk stops at each */
    /* These read backward, for the least position at which one of these starts: */
    DFA_REVERSE,     /* a match of one pattern that ends here */
    DFA_PREFIX,      /* what may be the first part of a match */
    DFA_LEAD_PREFIX, /* the same, if it has not yet passed its needle */
    DFA_KINDS
};

enum state_flag {
    BY_LINES = 1,      /* a newline is an edge */
    STARTS_NEXT = 2,   /* threads start at the next symbol, */
    STARTS_ALWAYS = 4, /* and at each after it, until there is a match */
    IS_FRESH = 8,
    HAS_ORIGIN = 16, /* the threads before the first START_SEPARATOR are of the origin */
    MATCHED_ORIGIN = 32,
    DOOM_IS_AHEAD = 64, /* the doomed threads have taken the next symbol already */
    IS_FINAL = 128,     /* only in a row's header */
};

#define NO_PATTERN UINT32_MAX

/* Separates threads that started at different positions, where that matters. */
#define START_SEPARATOR UINT32_MAX

enum { MOST_SHORTLISTED = 7 };

/* The only patterns that may start in some stretch, ascending, and then zeros. Leaving out the rest
 * keeps a large set's states small and few. With a count of 0 it stands for all. */
struct shortlist {
    uint32_t count;
    uint32_t patterns[MOST_SHORTLISTED]; /* of a longer list, its address */
};

/* A list that is too long to copy must not change while a DFA has states for it. */
static inline struct shortlist shortlist_of(const uint32_t *patterns, size_t count) {
    struct shortlist shortlist = {.count = (uint32_t)count};
    const bool is_copied = count <= MOST_SHORTLISTED;
    memcpy(shortlist.patterns, is_copied ? (const void *)patterns : (const void *)&patterns,
           is_copied ? count * sizeof *patterns : sizeof patterns);
    return shortlist;
}

/* Two states are the same if their bytes are. */
struct state {
    uint16_t kind, flags;
    neighbour last;   /* the last symbol, if a look may ask */
    uint32_t pattern; /* that ended before the last symbol, or NO_PATTERN */
    uint32_t doomed_count, place_count;
    uint32_t ended_count;       /* for DFA_EACH: all such patterns, which follow the places */
    struct shortlist shortlist; /* while threads start */
    uint32_t places[];          /* the doomed, and then the living */
};

static inline size_t state_bytes(const struct state *state) {
    return sizeof *state + (state->place_count + state->ended_count) * sizeof *state->places;
}

static inline size_t most_state_bytes(const struct program *program) {
    return sizeof(struct state) +
           (2 * most_threads(program) + program->rule_count) * sizeof(uint32_t);
}

static inline enum program_kind program_for(enum dfa_kind kind) {
    return kind < DFA_REVERSE        ? PROGRAM_FORWARD
           : kind == DFA_LEAD_PREFIX ? PROGRAM_REVERSE_LEAD
                                     : PROGRAM_REVERSE;
}

/* Whether a search can learn nothing more. */
static inline bool state_is_final(const struct state *state) {
    return state->place_count == state->doomed_count && !(state->flags & STARTS_NEXT);
}

/* Adds the threads with which a backward search begins, to a state that has none. */
void state_begin_backward(struct state *state, const struct program *program, uint32_t pattern);

/* Makes `to` the state for a search that begins where the match of `from` ends. */
void state_after_match(struct state *to, const struct state *from);

/* Makes `to` the state that follows `from` on the symbol. `program` is that of its kind. */
void state_step(struct state *to, const struct state *from, struct symbol symbol,
                const struct forward *forward, const struct program *program,
                struct stepper *stepper);

#endif
