/* The NFA simulation: linear over the whole iteration, and with no need to look back at the text.
 *
 * A leftmost match waits while a more preferred thread lives, and the search for the next one goes
 * on from its end meanwhile. A later thread that meets an earlier one can be dropped: if they
 * match, that overturns all that the later one rests on. So no byte is read twice. */
#ifndef TRAWL_REGEX_NFA_H
#define TRAWL_REGEX_NFA_H

#include "base/engine.h"
#include "regex/seeds.h"
#include "regex/stepper.h"

#define NO_OFFSET UINT64_MAX

/* Offsets count from the start of the stream. */
struct nfa {
    struct arena *arena;
    struct buffer threads; /* by start, and then by preference */
    struct buffer waiting; /* matches, by start; none waits unless there are threads */
    size_t reported;       /* at the front of `waiting` */
    uint64_t last_end;     /* of the last match, waiting or not; NO_OFFSET before the first */
};

static inline void nfa_reset(struct nfa *nfa) {
    nfa->threads.length = nfa->waiting.length = nfa->reported = 0;
    nfa->last_end = NO_OFFSET;
}

/* Reads the symbol at the search's position, and reports what that decides. `patterns` may start
 * there, and so does `rival` unless it is NULL. */
trawl_status nfa_step(struct nfa *nfa, struct stepper *stepper, struct search *search,
                      struct seeds patterns, const trawl_match *rival);

#endif
