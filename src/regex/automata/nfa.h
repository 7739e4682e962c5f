/* The NFA simulation, or Pike VM: the floor under every strategy, and what a stream carries between
 * writes. It is linear over the whole iteration, and never looks back at the text.
 *
 * A leftmost match waits while a more preferred thread lives, and the search for the next one goes
 * on from its end meanwhile. A thread that reaches an earlier thread's instruction is dropped,
 * since any match from there belongs to the earlier one. So no byte is read twice. */
#ifndef TRAWL_REGEX_AUTOMATA_NFA_H
#define TRAWL_REGEX_AUTOMATA_NFA_H

#include "base/engine.h"
#include "regex/automata/automata.h"
#include "regex/automata/pending.h"
#include "regex/automata/stepper.h"

#define NO_OFFSET UINT64_MAX

/* Offsets count from the start of the stream. */
struct nfa {
    struct arena *arena;
    struct buffer threads;  /* by start, and then by preference */
    struct pending pending; /* empty unless there are threads */
    uint64_t last_end;      /* of the last match, pending or not; NO_OFFSET before the first */
};

static inline void nfa_reset(struct nfa *nfa) {
    nfa->threads.length = 0;
    pending_clear(&nfa->pending);
    nfa->last_end = NO_OFFSET;
}

/* Pending matches grow with the text, which is more than a pool should keep. */
static inline void nfa_release_pending(struct nfa *nfa) {
    enum { MOST_KEPT_BYTES = 16 << 10 };
    if (nfa->pending.nibbles.capacity > MOST_KEPT_BYTES) {
        buffer_release(&nfa->pending.nibbles, nfa->arena);
    }
}

static inline bool nfa_is_idle(const struct nfa *nfa) {
    return nfa->threads.length == 0;
}

/* Reads the symbol at the search's position, and reports what that decides. Unless it is NULL,
 * `outside` is a match that starts there, which another engine has found, and which competes. */
trawl_status nfa_step(struct nfa *nfa, const struct forward *forward, struct stepper *stepper,
                      struct search *search, const trawl_match *outside);

/* Saves it, or restores one that is idle. */
void nfa_transfer(struct nfa *nfa, struct transfer *transfer);

#endif
