/* A match's groups, by the fastest way that can find them: in one pass, by backtracking, or by the
 * NFA. What each needs is built the first time that a pattern's groups are asked for. */
#ifndef TRAWL_REGEX_CAPTURES_CAPTURES_H
#define TRAWL_REGEX_CAPTURES_CAPTURES_H

#include "base/lazy.h"
#include "regex/captures/attempt.h"

struct lazy_captures {
    struct lazy steps, program, graph;
};

struct captures {
    const struct tree *trees; /* as parsed */
    struct lazy_captures *built;
    size_t count;
    const struct tier *tier;
    struct heap *heap;
    size_t most_bytes; /* that one call may take for a while */
    /* The starts to try ahead of a search, and the bytes within which; see together.h. */
    size_t most_tries, reach;
    bool tries_only_first_byte; /* of the text */
    bool uses_one_pass, backtracks;
};

lazy_builder captures_build_steps;

/* These three return NULL when out of memory. */
static inline const struct steps *captures_steps(const struct captures *captures, size_t pattern) {
    return lazy_get(&captures->built[pattern].steps, captures->heap, captures_build_steps,
                    &captures->trees[pattern]);
}

const struct program *captures_program(const struct captures *captures, size_t pattern);

/* For a pattern whose steps are irregular, in place of the program. */
const struct graph *captures_graph(const struct captures *captures, size_t pattern);

static inline uint64_t *slots_of(trawl_span *groups) {
    _Static_assert(sizeof *groups == 2 * sizeof groups->start, "slots lie side by side");
    return (uint64_t *)(void *)groups;
}

static inline void unset_groups(trawl_span *groups, size_t count) {
    enum { FEW_GROUPS = 12 }; /* which take less than a call */
    if (count > FEW_GROUPS) {
        memset(groups, 0xFF, count * sizeof *groups);
        return;
    }
    for (size_t i = 0; i < count; i++) {
        groups[i] = (trawl_span){TRAWL_UNSET, TRAWL_UNSET};
    }
}

/* Sets the groups from 1 on of the most preferred way in which the pattern matches just that span,
 * and spoils group 0. Under \K the span starts where the attempt did. Returns TRAWL_ERROR_ARGUMENT
 * if there is no such way. The groups must be unset, and both `count` and the pattern must have
 * some beyond group 0. */
trawl_status captures_of_match(const struct captures *captures, const uint8_t *text, size_t length,
                               const trawl_match *match, trawl_span *groups, size_t count);

void captures_release(const struct captures *captures);

#endif
