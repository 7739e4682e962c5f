/* Kolpakov and Kucherov: all runs, in O(n) past the s-factorization.
 *
 * Those that touch no factor's end are copied from the factor's earlier place. */
#include "text/repetitions/runs.h"

void find_by_kolpakov_kucherov(struct runs *runs) {
    struct runs factors;
    find_at_factor_ends(runs, &factors);
    const struct runs touching = *runs;
    uint32_t *firsts =
        new_numbers(runs->arena, runs->text.length); /* the first run from each start on */
    runs->has_failed |= firsts == NULL;
    runs->items = (struct buffer){0};
    for (size_t f = 0, next = 0; f < runs_count(&factors) && !runs->has_failed && firsts != NULL;
         f++) {
        const struct run factor = *runs_at(&factors, f);
        const size_t end = factor.start + factor.length;
        for (size_t at = factor.start; at < end; at++) {
            firsts[at] = (uint32_t)runs_count(runs);
            const size_t source = at - factor.period;
            for (size_t i = firsts[source];
                 at > factor.start && i < firsts[source + 1] && at + runs_at(runs, i)->length < end;
                 i++) {
                runs_add(runs, at, runs_at(runs, i)->length, runs_at(runs, i)->period);
            }
            for (; next < runs_count(&touching) && runs_at(&touching, next)->start == at; next++) {
                runs_add(runs, at, runs_at(&touching, next)->length,
                         runs_at(&touching, next)->period);
            }
        }
    }
}
