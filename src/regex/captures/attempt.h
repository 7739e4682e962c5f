/* One try at a match and its groups, from a given start, and the three ways to make it. */
#ifndef TRAWL_REGEX_CAPTURES_ATTEMPT_H
#define TRAWL_REGEX_CAPTURES_ATTEMPT_H

#include "regex/captures/steps.h"
#include "syntax/program.h"

#include <trawl/trawl.h>

#define ANY_END SIZE_MAX

struct attempt {
    const struct tier *tier;
    const uint8_t *text;
    size_t length;
    size_t start; /* after a match, its own, which \K may have moved */
    size_t end;   /* that the match must have, or ANY_END; after a match, the one that it has */
    /* Two for each of the pattern's groups, unset at first unless every match sets it. Group 0's
     * are written over, as are all after a failure. */
    uint64_t *slots;
    size_t slot_count;
    /* The backtracker adds its steps and the bytes of its runs, and gives up past the most. With 0
     * for that, it allows some steps for each byte. */
    size_t work, most_work;
    bool wants_longest;  /* the backtracker then tries every way, and the slots mean nothing */
    bool wants_shortest; /* likewise, for regular steps; `end` is then the most that it may be */
};

/* Work is counted in bytes of runs. A step counts for more than it can read beside its run. */
enum { STEP_WORK = 16 };

/* What the linear floor for irregular patterns costs for a byte, which the backtracker may spend
 * too. */
enum { FLOOR_WORK = 32 * STEP_WORK };

enum verdict { ATTEMPT_FAILED, ATTEMPT_MATCHED, ATTEMPT_GAVE_UP };

/* Moves the start to the next byte below `to` that a match may begin with, if there is one. */
static inline bool seek_start(const struct steps *steps, struct attempt *attempt, size_t to) {
    const struct byte_set *first = &steps->entry->first.bytes;
    if (attempt->start < to && !byte_set_has(first, attempt->text[attempt->start])) {
        attempt->start = attempt->tier->find_member(first, attempt->text, attempt->start, to);
    }
    return attempt->start < to;
}

/* Moves on after a failure. A later start in an unbounded first run could reach nothing new. */
static inline void pass_failed_start(const struct steps *steps, struct attempt *attempt,
                                     size_t to) {
    const struct step *first = steps->entry;
    const bool is_in_run =
        first->kind == STEP_FIELD && first->most == ANY_COUNT &&
        byte_set_has(&first->class->sets[MEMBER_BYTES], attempt->text[attempt->start]);
    attempt->start = is_in_run ? attempt->tier->find_member(&first->class->outsiders, attempt->text,
                                                            attempt->start + 1, to)
                               : attempt->start + 1;
}

/* The steps are one-pass. It gives up if the most preferred match has another end than is wanted.
 */
enum verdict match_in_one_pass(const struct steps *steps, struct attempt *attempt);

/* Gives up once it has done some steps for each byte, or must go back further than it remembers. */
enum verdict backtrack(const struct steps *steps, struct attempt *attempt);

/* The same, but it tries no step twice at one position, and so seldom gives up. That takes a bit
 * for each, and it gives up at once if those would be more than `most_bytes`. The end must be
 * given, and the steps regular. */
enum verdict backtrack_once_each(const struct steps *steps, struct attempt *attempt,
                                 struct arena *arena, size_t most_bytes);

/* Never gives up. Returns TRAWL_ERROR_ARGUMENT if there is no match. The end must be given. */
trawl_status match_by_nfa(const struct program *program, const struct attempt *attempt,
                          struct arena *arena, size_t most_bytes);

#endif
