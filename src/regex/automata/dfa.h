/* A lazy DFA: a cache of states, each with a row of the transitions that some text has needed. When
 * the cache is full it starts afresh, so a text that visits too many states costs time and nothing
 * else. One cache serves all kinds of search, forward and backward.
 *
 * A state's id is the index of its row, so a step is one load. The id's two low bits say what a
 * walk must note there, and a transition's two high bits make the walk leave its inner loop. */
#ifndef TRAWL_REGEX_AUTOMATA_DFA_H
#define TRAWL_REGEX_AUTOMATA_DFA_H

#include "regex/automata/state.h"
#include "regex/automata/wide_columns.h"

#define DFA_MATCHES UINT32_C(1)
#define DFA_FRESH UINT32_C(2)
#define DFA_SKIPS UINT32_C(0x40000000) /* it loops, in a state whose runs tend to be long */
#define DFA_STOPS UINT32_C(0x80000000) /* it leads to a final state, or a match of DFA_EACH */
#define DFA_UNKNOWN UINT32_MAX
#define DFA_SPECIAL (DFA_SKIPS | DFA_STOPS)

/* Lies just before a row. */
struct row_header {
    _Alignas(16) struct byte_set exits; /* the bytes not known to lead back to this state */
    int32_t skip_credit;                /* what skipping has saved, in steps */
    uint32_t state_index;               /* of its struct state */
    uint32_t next_in_chain;
    uint32_t pattern;
    uint16_t flags;
    uint8_t has_doomed, restart_slot;
    uint32_t closed; /* the same state, but with no more threads to start */
    union {
        uint32_t restarted; /* for the search after this one's match, for that start_slot */
        uint32_t only_rule; /* for DFA_EACH, the caller's: what it has found of the threads, or 0 */
    };
    uint32_t visit; /* the last of the DFA's `visits` in which a caller has noted its matches */
};

struct dfa {
    uint32_t *words;
    const struct forward *forward;
    /* Copies of the forward program's, which spare a short search a chain of loads. */
    struct alphabet alphabet;
    bool starts_by_looking_behind;
    struct wide_columns wide;
    uint32_t starts[DFA_KINDS][BY_LINES + STARTS_NEXT + STARTS_ALWAYS + 1]
                   [START_SLOTS + 1]; /* the last stays 0 */
    /* A walk's last matching state. If the cache is cleared, it becomes one with only a header. */
    uint32_t kept;
    size_t clearings, states_made;
    uint32_t visits;
    bool has_failed; /* out of memory; the caller resets it */
    const struct automata *automata;
    struct stepper *stepper;
    struct arena *arena;
    struct state *draft;
    uint32_t *chains;
    size_t used, capacity, most_words, row_length;
};

/* Returns false when out of memory. */
bool dfa_init(struct dfa *dfa, struct arena *arena, const struct automata *automata,
              struct stepper *stepper, size_t most_bytes);

static inline struct row_header *dfa_header(const struct dfa *dfa, uint32_t id) {
    return (struct row_header *)(void *)(dfa->words + (id & ~(DFA_SPECIAL | 3))) - 1;
}

static inline const struct state *dfa_state(const struct dfa *dfa, uint32_t id) {
    return (const struct state *)(void *)(dfa->words + dfa_header(dfa, id)->state_index);
}

/* Each of the rest may clear the cache, which makes all other ids invalid. When memory runs out
 * they set `has_failed`, and give a final state. */

/* `flags` are among BY_LINES, STARTS_NEXT and STARTS_ALWAYS. `side` is what side_behind gives, or
 * going backward side_beyond. Only DFA_REVERSE reads `pattern`. */
uint32_t dfa_make_start(struct dfa *dfa, enum dfa_kind kind, unsigned flags, neighbour side,
                        uint32_t pattern);

static inline uint32_t dfa_start(struct dfa *dfa, enum dfa_kind kind, unsigned flags,
                                 neighbour side, uint32_t pattern) {
    const uint32_t known =
        pattern == 0 ? dfa->starts[kind][flags][start_slot(&dfa->alphabet, side)] : 0;
    return known != 0 ? known : dfa_make_start(dfa, kind, flags, side, pattern);
}

/* The start of a forward search for only some patterns. */
uint32_t dfa_start_some(struct dfa *dfa, enum dfa_kind kind, unsigned flags, neighbour side,
                        const struct shortlist *shortlist);

/* The state of DFA_EACH at a position of a text, with threads at these places, which ascend and do
 * not lie in the cache. Unless the shortlist is NULL, its patterns start from there on. */
uint32_t dfa_resume(struct dfa *dfa, const uint8_t *text, size_t length, size_t at,
                    const struct shortlist *shortlist, const uint32_t *places, size_t count);

/* Begins a visit, whose number no header has. */
void dfa_begin_visit(struct dfa *dfa);

/* With UNIT_CHARACTER the symbol is a character's first byte, and stands for it all. */
uint32_t dfa_step(struct dfa *dfa, uint32_t id, struct symbol symbol);

uint32_t dfa_make_closed(struct dfa *dfa, uint32_t id);

/* The same state, but with no more threads to start. */
static inline uint32_t dfa_close(struct dfa *dfa, uint32_t id) {
    const uint32_t known = dfa_header(dfa, id)->closed;
    return known != 0 ? known : dfa_make_closed(dfa, id);
}

uint32_t dfa_make_restart(struct dfa *dfa, uint32_t matching, neighbour side);

/* The start of the search that follows a match, with the threads that outlived it as doomed. It is
 * 0 if the cache has lost those. */
static inline uint32_t dfa_restart(struct dfa *dfa, uint32_t matching, neighbour side) {
    const struct row_header *header = dfa_header(dfa, matching);
    return header->restarted != 0 && header->restart_slot == start_slot(&dfa->alphabet, side)
               ? header->restarted
               : dfa_make_restart(dfa, matching, side);
}

void dfa_stop_skipping(struct dfa *dfa, uint32_t id);

/* In steps: what a call of the kernel costs, and how far one long run can make up for others. */
enum { SKIP_COST = 10, FIRST_SKIP_CREDIT = 256, MOST_SKIP_CREDIT = 4096 };

/* Notes that a state's kernel passed over so many bytes. One that does not pay stops skipping. */
static inline void dfa_note_skip(struct dfa *dfa, uint32_t id, size_t bytes) {
    int32_t *credit = &dfa_header(dfa, id)->skip_credit;
    *credit = (int32_t)min_size((size_t)*credit + bytes, MOST_SKIP_CREDIT) - SKIP_COST;
    if (RARELY(*credit < 0)) {
        dfa_stop_skipping(dfa, id);
    }
}

#endif
