/* Candidates from the literal engines: each is where a literal ends. */
#include "regex/prefilter/candidates.h"

/* In bytes read: what the checks of tails may spend in a span, and what each earns by sparing the
 * DFA a hit. One that does not is wasted. */
enum { FIRST_TAIL_CREDIT = 4096, FALSE_HIT_CREDIT = 512, TRUE_HIT_COST = 256 };

static bool is_false_hit(struct filtering *filtering, const trawl_match *match) {
    if (filtering->tail_credit == 0) {
        return false;
    }
    size_t work = 0;
    const bool is_false =
        !tail_may_match(&filtering->prefilter->tails, match->pattern, filtering->search,
                        filtering->is_partial, (size_t)match->start, &work);
    filtering->tail_credit = is_false ? excess(filtering->tail_credit + FALSE_HIT_CREDIT, work)
                                      : excess(filtering->tail_credit, work + TRUE_HIT_COST);
    return is_false;
}

static int list_hit(const trawl_match *match, void *user) {
    struct filtering *filtering = user;
    struct candidates *candidates = &filtering->candidates;
    if (is_false_hit(filtering, match)) {
        return 0;
    }
    candidates->offsets[candidates->count++] = (uint32_t)(match->end - filtering->span_from);
    return candidates->count == MAX_CANDIDATES;
}

void begin_literals(struct filtering *filtering) {
    search_begin(&filtering->literal_search, GOAL_ALL, filtering->search->text,
                 filtering->search->length, list_hit, filtering);
}

/* Lists the ends from `from` on, for a span or until the list fills. */
static bool list_span(struct filtering *filtering, size_t from) {
    struct search *search = &filtering->literal_search;
    const size_t to =
        min_size(from + next_span_bytes(filtering, MOST_LISTED_SPAN), search->length + 1);
    filtering->span_from = search->position = search->resume = from;
    filtering->next_candidate = filtering->candidates.count = 0;
    filtering->tail_credit = filtering->prefilter->tails.items != NULL ? FIRST_TAIL_CREDIT : 0;
    const trawl_status status = engine_scan(filtering->prefilter->literals, search, to);
    filtering->span_to =
        status == TRAWL_STOPPED ? listed_at(filtering, MAX_CANDIDATES - 1) + 1 : to;
    filtering->status = status < 0 ? status : TRAWL_OK;
    return status >= 0;
}

struct candidate next_literal(struct filtering *filtering, size_t floor) {
    for (;; filtering->next_candidate++) {
        while (filtering->next_candidate == filtering->candidates.count) {
            const size_t from = max_size(filtering->span_to, floor + 1);
            if (from > filtering->search->length || !list_span(filtering, from)) {
                return candidate_at(SIZE_MAX);
            }
        }
        const size_t end = listed_at(filtering, filtering->next_candidate);
        if (end > floor) {
            return candidate_at(end);
        }
    }
}
