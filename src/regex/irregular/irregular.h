/* What a search among irregular patterns needs, each part built by the first scan to use it. */
#ifndef TRAWL_REGEX_IRREGULAR_IRREGULAR_H
#define TRAWL_REGEX_IRREGULAR_IRREGULAR_H

#include "regex/irregular/graph.h"
#include "regex/regex.h"

struct irregular {
    struct lazy floor;
    struct byte_set unmatched; /* the bytes that no match holds */
    struct lazy steps[];       /* by pattern, of its exact tree */
};

/* The oracle runs the irregular patterns, and the NFA the rest. */
struct floor {
    const struct graph *graph;
    struct forward regular; /* the automata's, but it starts no irregular pattern */
};

/* Each of these gives NULL or false when out of memory. */
struct irregular *irregular_new(struct arena *arena, const struct regex *regex);
const struct floor *irregular_floor(const struct regex *regex);
bool irregular_prepare(const struct regex *regex);

lazy_builder irregular_build_steps;

static inline const struct steps *irregular_steps(const struct regex *regex, size_t pattern) {
    return lazy_get(&regex->irregular->steps[pattern], regex->automata.heap, irregular_build_steps,
                    &regex->exact_trees[pattern]);
}

void irregular_release(const struct regex *regex);

#endif
