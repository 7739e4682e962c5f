/* An irregular program, with what the oracle needs to run it backward as well as forward.
 *
 * Each look-around is a question, whose answer depends on the position alone. So is each split
 * within an atomic group: can its preferred way reach the group's end? If so, the other is never
 * taken. */
#ifndef TRAWL_REGEX_IRREGULAR_GRAPH_H
#define TRAWL_REGEX_IRREGULAR_GRAPH_H

#include "syntax/program.h"

#define NO_QUESTION UINT32_MAX

/* Instructions at which a forward pass starts threads. */
struct entries {
    const uint32_t *pcs;
    size_t count;
};

struct graph {
    const struct program *program; /* none of whose loops can go round without taking a byte */
    /* Each instruction ranks above those that it leads to without taking a byte. */
    const uint32_t *ranks, *by_rank;
    /* Those that lead to `pc` so are in `sources`, from first_source[pc] up to first_source[pc +
     * 1]. */
    const uint32_t *first_source, *sources;
    /* Bits by rank: where a backward pass starts, without and with the patterns' own ends. */
    const uint64_t *scope_ends, *all_ends;
    size_t rank_words;
    const uint32_t *questions; /* by instruction; the look-arounds are numbered first */
    size_t question_words;
    const uint64_t *behind_questions; /* a bit for each look-behind */
    size_t saving_looks;              /* the look-arounds, if one of them has a group; else 0 */
    struct entries patterns;          /* of the rules that have code */
    const uint32_t *matches;          /* the last instruction of each of those */
    /* By height, from 0. A look-behind is higher than those within it. */
    const struct entries *behinds;
    size_t heights;
    size_t reach_behind;      /* how far back they can read */
    struct byte_set barriers; /* the bytes that no instruction takes, and so no thread crosses */
};

/* NULL when out of memory. */
const struct graph *graph_build(struct arena *arena, const struct program *program);

#endif
