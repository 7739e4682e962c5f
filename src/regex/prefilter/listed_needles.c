/* Candidates from a few needles. Each is a needle's start plus the shortest needle's length. */
#include "regex/prefilter/candidates.h"

/* After too many false hits it returns one anyway, so that the caller can change filter. */
struct candidate next_needle(struct filtering *filtering, size_t floor) {
    const struct prefilter *prefilter = filtering->prefilter;
    const struct needle_tables *tables = prefilter->needles;
    const struct search *search = filtering->search;
    const size_t first = floor + prefilter->least_lead;
    const size_t end = excess(search->length + 1, tables->teddy.shortest);
    const bool is_direct = filtering->needles_fix_starts;
    const bool is_exact = filtering->needles_are_matches;
    for (size_t failures = 0;;) {
        for (; filtering->next_candidate < filtering->candidates.count;
             filtering->next_candidate++) {
            const size_t at = listed_at(filtering, filtering->next_candidate);
            if (at < first) {
                continue;
            }
            const size_t length = needle_length_at(tables, search->text, search->length, at,
                                                   is_exact && search->goal == GOAL_LONGEST);
            if (length == 0) {
                filtering->tuning.wasted +=
                    filtering->tuning.uses_teddy ? 0 : FALSE_CANDIDATE_BYTES;
                if (++failures * FALSE_NEEDLE_WORK <= at - floor + MOST_EXCESS_WORK) {
                    continue;
                }
            }
            filtering->ladder.excess_work += failures * FALSE_NEEDLE_WORK;
            filtering->next_candidate += is_direct;
            const struct window window = {.from = at - prefilter->least_lead,
                                          .to = at - prefilter->least_lead + 1,
                                          .sure_end = is_exact && length > 0 ? at + length : 0};
            return (struct candidate){.at = at + tables->teddy.shortest,
                                      .window = is_direct ? window : (struct window){0}};
        }
        const size_t from = max_size(filtering->span_to, first);
        if (from >= end) {
            return candidate_at(SIZE_MAX);
        }
        filtering->span_from = from;
        filtering->span_to =
            needles_list(tables, &filtering->tuning, prefilter->tier, search->text, search->length,
                         from, min_size(end, from + next_span_bytes(filtering, MOST_LISTED_SPAN)),
                         &filtering->candidates);
        filtering->next_candidate = 0;
    }
}
