/* How long the backtracker may go on before the oracle takes over: about as long as that would take
 * over the same text. So a search costs at most a few times what the better of the two does. */
#ifndef TRAWL_REGEX_IRREGULAR_ALLOWANCE_H
#define TRAWL_REGEX_IRREGULAR_ALLOWANCE_H

#include "regex/captures/attempt.h"
#include "regex/irregular/graph.h"

enum { FREE_BYTES = 64 };

/* The bytes that pay for the work. */
struct allowance {
    size_t from, to;
};

static inline size_t allowed_work(struct allowance allowance) {
    return FLOOR_WORK *
           min_size(FREE_BYTES + allowance.to - allowance.from, SIZE_MAX / 2 / FLOOR_WORK);
}

/* Doubles it, up to the barrier at which the oracle would stop. Returns false if it is there. */
static inline bool extend_allowance(struct allowance *allowance, const struct graph *graph,
                                    const struct attempt *attempt) {
    const size_t from = min_size(allowance->to, attempt->length);
    const size_t to = from + min_size(FREE_BYTES + from - allowance->from, attempt->length - from);
    allowance->to = attempt->tier->find_member(&graph->barriers, attempt->text, from, to);
    return allowance->to > from;
}

#endif
