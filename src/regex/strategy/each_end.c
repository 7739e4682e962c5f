/* Every end of a few regexes, where no starts are wanted. The DFA then needs no help from the NFA.
 *
 * Matches may overlap, so a walk does not close at its window's end. It goes on starting threads
 * until none that is older lives, and the next window lies past that. So no byte is walked twice,
 * and ends come in order. Where bit streams mark just the ends of one regex, no DFA runs at all. */
#include "regex/prefilter/windows.h"
#include "regex/strategy/scan.h"

struct end_search {
    struct search *search;
    struct dfa *dfa;
    struct filtering *filtering;
    const struct tier *tier;
    struct text text;
    size_t reported_to; /* no end up to here is left to report */
    bool has_matched;   /* in this window */
};

static inline trawl_status report_end(struct search *search, size_t end, uint32_t pattern) {
    if (search->need == NEED_COUNT) {
        search->count++;
        return TRAWL_OK;
    }
    const trawl_match match = {.start = TRAWL_UNSET, .end = search->base + end, .pattern = pattern};
    return search->on_match(&match, search->user) != 0 ? TRAWL_STOPPED : TRAWL_OK;
}

static inline trawl_status report_state(struct end_search *own, const struct walk *walk) {
    const struct state *state = dfa_state(own->dfa, (uint32_t)walk->state);
    trawl_status status = TRAWL_OK;
    own->has_matched = true;
    for (size_t i = 0;
         i < state->ended_count && walk->match_at > own->reported_to && status == TRAWL_OK; i++) {
        status = report_end(own->search, walk->match_at, state->places[state->place_count + i]);
    }
    return status;
}

/* Leaves the search at the first start that is not decided. */
static trawl_status walk_ends(struct end_search *own, struct window window) {
    /* Past its window a walk is looked at ever more seldom, since most matches are short. */
    enum { FIRST_STRIDE = 8, MOST_STRIDE = 256 };
    struct dfa *dfa = own->dfa;
    const size_t limit = own->text.length + 1;
    struct walk walk = {.at = window.from,
                        .state = dfa_start(dfa, DFA_EACH, STARTS_NEXT | STARTS_ALWAYS,
                                           side_behind(dfa, own->text, window.from, false), 0),
                        .fresh_at = window.from};
    trawl_status status = TRAWL_OK;
    for (size_t stride = FIRST_STRIDE;
         status == TRAWL_OK && !dfa->has_failed && walk.fresh_at < window.to && walk.at < limit;) {
        walk.matching = 0;
        walk_forward(dfa, own->tier, own->text, &walk,
                     min_size(max_size(walk.at, window.to) + stride, limit));
        if (!walk_is_over(&walk)) {
            stride = min_size(stride + stride / 2, MOST_STRIDE);
        } else if (!dfa->has_failed) {
            walk.state &= ~DFA_STOPS;
            status = report_state(own, &walk);
            own->reported_to = max_size(own->reported_to, walk.match_at);
        }
    }
    own->search->position = walk.at < limit ? walk.fresh_at : limit;
    return dfa->has_failed ? TRAWL_ERROR_MEMORY : status;
}

/* Reports marks for as long as the bit streams have their turn. `window` is then set to the starts
 * of the matches that may be under way, and stays empty at the text's end. */
static trawl_status report_marks(struct end_search *own, size_t floor, struct window *window) {
    struct filtering *filtering = own->filtering;
    const size_t until =
        filtering->ladder.rung > 0 ? floor + filtering->ladder.bytes_left : SIZE_MAX;
    size_t end = floor;
    do {
        end = next_marked_end(filtering, end);
        if (end == SIZE_MAX) {
            own->search->position = own->text.length + 1;
            return filtering->status;
        }
        if (end > own->reported_to && report_end(own->search, end, 0) != TRAWL_OK) {
            return TRAWL_STOPPED;
        }
    } while (end < until);
    own->reported_to = max_size(own->reported_to, end);
    *window = window_before_mark(filtering, floor, end);
    return TRAWL_OK;
}

static size_t start_from(const struct end_search *own, size_t at) {
    return own->dfa->alphabet.unit == UNIT_CHARACTER
               ? character_boundary(own->text.bytes, own->text.length, at)
               : at;
}

static trawl_status search_filtered(struct end_search *own, size_t to) {
    struct search *search = own->search;
    struct filtering *filtering = own->filtering;
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && search->position < to) {
        const size_t floor = start_from(own, search->position);
        struct window window = {0};
        size_t work = 0;
        if (marks_every_end(filtering, floor)) {
            status = report_marks(own, floor, &window);
        } else if ((window = next_window(filtering, floor, to)).from >= to) {
            search->position = to;
            return filtering->status;
        } else {
            work = WINDOW_WORK;
        }
        own->has_matched = false;
        if (status == TRAWL_OK && window.from < window.to) {
            window.from = start_from(own, window.from);
            status = walk_ends(own, window);
        }
        const size_t position = max_size(search->position, floor);
        account_for_window(filtering, position, work > 0 ? work + excess(position, window.from) : 0,
                           position, own->has_matched);
    }
    return status;
}

trawl_status search_each_end(const struct regex *regex, struct search *search, size_t to) {
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    struct end_search own = {.search = search,
                             .dfa = &scratch->dfa,
                             .filtering = &scratch->filtering,
                             .tier = regex->tier,
                             .text = {search->text, search->length}};
    filtering_begin(&scratch->filtering, search, false);
    scratch->filtering.takes_every_mark = regex->automata.count == 1;
    return scratch_return(scratch, to >= regex->prefilter.least_filtered
                                       ? search_filtered(&own, to)
                                       : walk_ends(&own, (struct window){.to = to}));
}
