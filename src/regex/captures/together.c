#include "regex/captures/together.h"

/* In bytes read. It does not grow with the text, or finding matches one by one could be quadratic.
 */
enum { MOST_WORK_AHEAD = 4096 };

enum verdict attempt_ahead(const struct captures *captures, const struct steps *steps,
                           struct attempt *attempt) {
    const size_t to = min_size(
        captures->tries_only_first_byte ? 1 : attempt->start + captures->reach, attempt->length);
    attempt->most_work = MOST_WORK_AHEAD;
    for (size_t tries = 0; tries < captures->most_tries && seek_start(steps, attempt, to);
         tries++) {
        const enum verdict verdict = attempt_with_groups(captures, steps, attempt);
        if (verdict != ATTEMPT_FAILED) {
            return verdict;
        }
        pass_failed_start(steps, attempt, to);
    }
    return attempt->start == attempt->length ? ATTEMPT_FAILED : ATTEMPT_GAVE_UP;
}
