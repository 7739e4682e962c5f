/* Passes over the text in which no match can start, and hands the rest to the DFA a window at a
 * time.
 *
 * A filter proposes candidates. A candidate is a position that no match ends before, and that every
 * match which starts before it reaches. From there a reverse DFA finds the earliest place where
 * such a match could start. It never reads left of the last candidate, so all of this is linear.
 *
 * The filters form a ladder, best first. One that costs more than it saves gives way to the next
 * for a stretch, and the last is no filter at all. */
#ifndef TRAWL_REGEX_PREFILTER_WINDOWS_H
#define TRAWL_REGEX_PREFILTER_WINDOWS_H

#include "regex/prefilter/prefilter.h"

static inline enum filter filter_in_use(const struct filtering *filtering) {
    return (enum filter)filtering->prefilter->ladder[filtering->ladder.rung];
}

struct window find_next_window(struct filtering *filtering, size_t floor, size_t to);

/* The next window among the starts [floor, to). Its `from` is `to` or more if there is none, and on
 * an error, which goes in `status`. Where needles are dense, the next is mostly listed already. */
static ALWAYS_INLINE struct window next_window(struct filtering *filtering, size_t floor,
                                               size_t to) {
    const size_t index = filtering->next_candidate;
    if (filtering->needles_fix_starts && index < filtering->candidates.count) {
        const struct search *search = filtering->search;
        const size_t at = filtering->span_from + filtering->candidates.offsets[index];
        const size_t lead = filtering->prefilter->least_lead;
        const size_t length =
            at < floor + lead ? 0
                              : needle_length_at(filtering->prefilter->needles, search->text,
                                                 search->length, at, search->goal == GOAL_LONGEST);
        if (length > 0) {
            filtering->next_candidate = index + 1;
            return (struct window){.from = at - lead,
                                   .to = at - lead + 1,
                                   .sure_end = filtering->needles_are_matches ? at + length : 0};
        }
    }
    if (filtering->filter == FILTER_LINE_STARTS && index < filtering->candidates.count) {
        const size_t start = filtering->span_from + filtering->candidates.offsets[index];
        if (start >= floor) {
            filtering->next_candidate = index + 1;
            return (struct window){.from = start, .to = start + 1};
        }
    }
    const size_t end = filtering->marks_are_matches ? next_mark(filtering, floor) : SIZE_MAX;
    return end <= filtering->search->length
               ? (struct window){.from = floor, .to = min_size(end, to), .sure_end = end}
               : find_next_window(filtering, floor, to);
}

/* Whether the filter in use marks just the ends that the search wants, from `floor` on. */
bool marks_every_end(const struct filtering *filtering, size_t floor);

/* If so, the first past a position, or SIZE_MAX; that is also given on an error. */
size_t next_marked_end(struct filtering *filtering, size_t after);

/* The starts from `floor` on of the matches that may be under way at such an end. */
struct window window_before_mark(struct filtering *filtering, size_t floor, size_t end);

/* Moves up or down the ladder, if it is time to. */
void review_ladder(struct filtering *filtering, size_t passed, size_t overshoot);

/* Settles up after a window, for which the search took `work` and read as far as `reached`. It goes
 * on from `position`. */
static ALWAYS_INLINE void account_for_window(struct filtering *filtering, size_t position,
                                             size_t work, size_t reached, bool has_matched) {
    struct ladder *ladder = &filtering->ladder;
    const size_t passed = position - filtering->accounted_to;
    filtering->accounted_to = position;
    ladder->excess_work =
        excess(ladder->excess_work + work * max_size(filtering->advantages[has_matched], 1),
               passed * filtering->prefilter->savings);
    ladder->top_bytes += passed;
    if (RARELY(ladder->rung > 0 || ladder->excess_work > MOST_EXCESS_WORK)) {
        review_ladder(filtering, passed, excess(reached, position));
    }
}

#endif
