/* Finds a match together with its groups, where it starts at one of the first few places tried.
 *
 * Otherwise a DFA reads the match to find its end, perhaps again for its start, and the steps read
 * it once more. Parsers mostly call with a match just ahead, and so are spared that. */
#ifndef TRAWL_REGEX_CAPTURES_TOGETHER_H
#define TRAWL_REGEX_CAPTURES_TOGETHER_H

#include "regex/captures/captures.h"

/* The attempt has a slot for each of the first pattern's groups. Unless it matches, they are
 * spoilt. */
static ALWAYS_INLINE enum verdict attempt_with_groups(const struct captures *captures,
                                                      const struct steps *steps,
                                                      struct attempt *attempt) {
    if (steps->sure_slots + 2 != attempt->slot_count) {
        unset_groups((trawl_span *)(void *)attempt->slots, attempt->slot_count / 2);
    }
    return steps->is_one_pass && captures->uses_one_pass ? match_in_one_pass(steps, attempt)
           : captures->backtracks                        ? backtrack(steps, attempt)
                                                         : ATTEMPT_GAVE_UP;
}

/* For a pattern that matches only at the text's start. */
static ALWAYS_INLINE enum verdict attempt_at_start(const struct captures *captures,
                                                   const struct steps *steps,
                                                   struct attempt *attempt) {
    return step_may_start(steps->entry, attempt->text, attempt->length, 0)
               ? attempt_with_groups(captures, steps, attempt)
               : ATTEMPT_FAILED;
}

/* For a pattern that cannot match the empty string. It moves the attempt's start to the match, or
 * if it gives up, to the first start that it has not ruled out. */
enum verdict attempt_ahead(const struct captures *captures, const struct steps *steps,
                           struct attempt *attempt);

#endif
