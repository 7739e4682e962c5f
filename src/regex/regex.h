/* The engine for patterns that need a program: regexes, and whatever is mixed with them.
 *
 * Guards name the suspects: a pattern, and where it may start. A backtracker or a lazy DFA tries
 * each. Where those overspend, or a stream's text runs out, an NFA simulation takes over. */
#ifndef TRAWL_REGEX_REGEX_H
#define TRAWL_REGEX_REGEX_H

#include "base/pool.h"
#include "regex/alphabet.h"
#include "regex/backtrack.h"
#include "regex/guard.h"
#include "regex/parallel.h"

struct regex_plan {
    struct guard_policy guards;
    bool uses_dfa, backtracks, uses_streams;
    size_t cache_bytes; /* of each thread's DFA */
    struct budget budget;
};

struct regex {
    struct engine engine;
    const struct program *program;
    const struct tier *tier;
    struct regex_plan plan;
    struct alphabet alphabet;
    struct guard guard;
    struct backtracker backtracker;
    /* For GROUP_EVERY and GROUP_UNGUARDED; NULL where the group does not fit. */
    const struct parallel *parallel[GROUP_UNGUARDED + 1];
    struct pool *scratch;
};

/* NULL when out of memory. */
struct regex *regex_build(struct arena *arena, const struct tier *tier,
                          const struct patterns *patterns, const struct regex_plan *plan);

/* Must be called, if the guard has atoms, with an engine for them. The regex releases it. */
void regex_use_atom_engine(struct regex *regex, struct engine *engine);

/* Matches that are known already and compete with the patterns' own in the leftmost modes. They are
 * ordered by start, and at one start the best is first. */
struct rivals {
    const trawl_match *next, *end;
};

/* As an engine's `write`, but it decides no start from `to` on. */
trawl_status regex_write(const struct regex *regex, struct search *search, size_t to,
                         struct carry *carry, struct rivals *rivals);

/* Readies what regex_write carries for another text. */
void regex_restart(struct carry *carry);

/* Sets the groups of the most preferred way in which the pattern matches just that span. Returns
 * TRAWL_ERROR_ARGUMENT if there is none. The groups must be unset. */
trawl_status regex_captures(const struct regex *regex, const uint8_t *text, size_t length,
                            const trawl_match *match, trawl_span *groups, size_t count);

/* The first pattern's leftmost-first match and its groups, if backtracking finds them cheaply. */
enum verdict regex_try_find(const struct regex *regex, const uint8_t *text, size_t length,
                            trawl_match *match, trawl_span *groups, size_t count);

#endif
