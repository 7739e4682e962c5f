/* The linear floor for look-around, atomic groups and \K.
 *
 * Whether `(?=ab)` holds at a position depends on what its body's instructions can do from the next
 * one. So one backward pass over the text answers it everywhere, and a forward pass does the same
 * for look-behind (Mamouras and Chattopadhyay, POPL 2024). The backward pass runs the patterns too,
 * and so gives the match that starts at each position.
 *
 * Answers are kept for one block of positions. Each pass first goes over the whole stretch, and
 * notes its threads at the blocks' ends, from which any block can be worked out again. Memory then
 * grows as the square root of the stretch, which ends at a byte that no pattern can take. */
#ifndef TRAWL_REGEX_IRREGULAR_ORACLE_H
#define TRAWL_REGEX_IRREGULAR_ORACLE_H

#include "base/engine.h"
#include "regex/captures/attempt.h"
#include "regex/irregular/graph.h"

#define NO_GROUP SIZE_MAX

/* The most preferred way from an instruction on, or in a forward pass up to it. */
struct way {
    trawl_span
        span; /* where it last opens and closes the group that is followed; each may be unset */
    uint64_t groups; /* that it takes part in, by their numbers modulo 64 */
    uint32_t pc;
    uint16_t exits; /* the ends that it reaches, of the scopes around it and then of the pattern */
    uint8_t wait;   /* bytes of a character that it has yet to pass */
};

/* What an oracle is asked. */
struct inquiry {
    const struct graph *graph;
    const struct tier *tier;
    const uint8_t *text;
    size_t length;
    enum goal goal;
    size_t group; /* to follow, or NO_GROUP; group 0 opens at \K, and closes at the match's end */
    size_t end;   /* that a match must have, or ANY_END */
    size_t most_bytes; /* for a block's answers */
};

struct oracle {
    struct inquiry inquiry;
    struct arena *arena;
    size_t from, to; /* the positions of the stretch */
    size_t block_length, block_count;
    size_t block_from, block_to; /* those that have answers */
    struct buffer answers;       /* a row for each: see passes.h */
    size_t row_bytes;
    struct buffer checkpoints, checkpoint_ways; /* by pass and then by block */
    /* One step's work. An instruction's way is valid if its mark is the generation. */
    struct way *ways;
    uint64_t *marks, generation;
    uint64_t *due; /* bits by rank */
    struct buffer threads, spare, stack;
    bool has_failed; /* out of memory, so that answers mean nothing */
};

/* The arena owns all that it takes. NULL when out of memory. */
struct oracle *oracle_new(struct arena *arena, struct inquiry inquiry);

/* Works out the answers at a position, which is not before any asked about so far. Returns false
 * when out of memory. */
bool oracle_move_to(struct oracle *oracle, size_t at);

/* For a leftmost goal: the best match that starts at the oracle's position, with its pattern in
 * `pc`; or NULL. */
const struct way *oracle_match_at(const struct oracle *oracle, size_t at);

/* For GOAL_ALL: moves the threads over the symbol at the oracle's position, and starts more. */
void oracle_step(struct oracle *oracle, struct buffer *threads, size_t at);

/* The leftmost match that ended at that position, of one of the graph's `patterns`; or NULL. */
static inline const struct way *oracle_ended(const struct oracle *oracle, size_t index) {
    const uint32_t pc = oracle->inquiry.graph->matches[index];
    return oracle->marks[pc] == oracle->generation ? &oracle->ways[pc] : NULL;
}

/* As match_by_nfa, with a pass for each group that takes part. */
trawl_status groups_by_oracle(const struct graph *graph, const struct attempt *attempt,
                              struct heap *heap, size_t most_bytes);

#endif
