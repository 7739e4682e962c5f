/* A match's groups, by the fastest way that can find them: in one pass, by backtracking, or by the
 * NFA. What each needs is built the first time that a pattern's groups are asked for. */
#ifndef TRAWL_REGEX_CAPTURES_CAPTURES_H
#define TRAWL_REGEX_CAPTURES_CAPTURES_H

#include "base/lazy.h"
#include "regex/captures/attempt.h"

struct lazy_captures {
    struct lazy steps, program;
};

struct captures {
    const struct tree *trees; /* as parsed */
    struct lazy_captures *built;
    size_t count;
    const struct tier *tier;
    struct heap *heap;
    size_t most_bytes; /* that one call may take for a while */
    bool uses_one_pass, backtracks;
};

/* These two return NULL when out of memory. */
const struct steps *captures_steps(const struct captures *captures, size_t pattern);
const struct program *captures_program(const struct captures *captures, size_t pattern);

/* Sets the groups from 1 on of the most preferred way in which the pattern matches just that span,
 * and spoils group 0. Returns TRAWL_ERROR_ARGUMENT if there is no such way. The groups must be
 * unset, and both `count` and the pattern must have some beyond group 0. */
trawl_status captures_of_match(const struct captures *captures, const uint8_t *text, size_t length,
                               const trawl_match *match, trawl_span *groups, size_t count);

/* Finds the first pattern's most preferred match at the text's start together with its groups, as
 * above, if that is cheap. */
enum verdict captures_at_start(const struct captures *captures, const uint8_t *text, size_t length,
                               size_t *end, trawl_span *groups, size_t count);

void captures_release(const struct captures *captures);

#endif
