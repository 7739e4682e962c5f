/* Candidates from the literal engines: each is where a literal ends.
 *
 * In a set of rules, a literal also names its rule. If no lead can cross a line, the literals in a
 * line name all the rules that can start in it, and the DFA is spared the rest. */
#include "base/lines.h"
#include "regex/prefilter/candidates.h"

/* Past this, a line is not waited for. */
enum { LONGEST_REST_OF_LINE = 4096 };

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
    const bool is_last = candidates->count + 1 == MAX_CANDIDATES;
    filtering->hits[candidates->count] = (struct literal_hit){
        .pattern = is_last ? NO_PATTERN : filtering->prefilter->literal_patterns[match->pattern],
        .length = (uint32_t)(match->end - match->start)};
    candidates->offsets[candidates->count++] = (uint32_t)(match->end - filtering->span_from);
    return is_last;
}

void begin_literals(struct filtering *filtering) {
    search_begin(&filtering->literal_search, GOAL_ALL, filtering->search->text,
                 filtering->search->length, list_hit, filtering);
}

/* Lists the ends from `from` on, at least up to `least_to` unless the list fills. */
static bool list_span(struct filtering *filtering, size_t from, size_t least_to) {
    struct search *search = &filtering->literal_search;
    const size_t to =
        min_size(max_size(from + next_span_bytes(filtering, MOST_LISTED_SPAN), least_to),
                 search->length + 1);
    filtering->span_from = search->position = search->resume = from;
    filtering->next_candidate = filtering->candidates.count = 0;
    filtering->tail_credit = filtering->prefilter->tails.items != NULL ? FIRST_TAIL_CREDIT : 0;
    const trawl_status status = engine_scan(filtering->prefilter->literals, search, to);
    filtering->span_to =
        status == TRAWL_STOPPED ? listed_at(filtering, MAX_CANDIDATES - 1) + 1 : to;
    filtering->status = status < 0 ? status : TRAWL_OK;
    return status >= 0;
}

/* Returns false if there is no room. */
static bool add_to_shortlist(struct shortlist *shortlist, uint32_t pattern) {
    size_t place = 0;
    while (place < shortlist->count && shortlist->patterns[place] < pattern) {
        place++;
    }
    if (place < shortlist->count && shortlist->patterns[place] == pattern) {
        return true;
    }
    if (shortlist->count == MOST_SHORTLISTED || pattern == NO_PATTERN) {
        return false;
    }
    for (size_t i = shortlist->count++; i > place; i--) {
        shortlist->patterns[i] = shortlist->patterns[i - 1];
    }
    shortlist->patterns[place] = pattern;
    return true;
}

/* The window for the literals from the next one to the line's end, or an empty one. */
static struct window window_in_line(struct filtering *filtering, size_t floor, size_t line_to) {
    struct window window = {
        .from = SIZE_MAX, .shortlist = &filtering->shortlist, .line_end = line_to};
    filtering->shortlist = (struct shortlist){0};
    for (size_t i = filtering->next_candidate;
         i < filtering->candidates.count && listed_at(filtering, i) <= line_to; i++) {
        const struct literal_hit hit = filtering->hits[i];
        const size_t start = listed_at(filtering, i) - hit.length;
        if (!add_to_shortlist(&filtering->shortlist, hit.pattern)) {
            return (struct window){0};
        }
        window.from =
            min_size(window.from, excess(start, filtering->prefilter->most_leads[hit.pattern]));
        window.to = max_size(window.to, start + 1);
    }
    const size_t first_end = listed_at(filtering, filtering->next_candidate);
    window.from = line_start(filtering->search->text, max_size(window.from, floor), first_end);
    window.to = max_size(window.to, window.from + 1);
    return window;
}

struct candidate next_literal(struct filtering *filtering, size_t floor) {
    const struct prefilter *prefilter = filtering->prefilter;
    const struct search *search = filtering->search;
    for (;; filtering->next_candidate++) {
        while (filtering->next_candidate == filtering->candidates.count) {
            const size_t from = max_size(filtering->span_to, floor + 1);
            if (from > search->length || !list_span(filtering, from, 0)) {
                return candidate_at(SIZE_MAX);
            }
        }
        const size_t end = listed_at(filtering, filtering->next_candidate);
        if (end - filtering->hits[filtering->next_candidate].length >= floor ||
            (end > floor && (prefilter->most_leads == NULL ||
                             filtering->hits[filtering->next_candidate].pattern == NO_PATTERN))) {
            break;
        }
    }
    struct candidate candidate = candidate_at(listed_at(filtering, filtering->next_candidate));
    if (prefilter->most_leads == NULL ||
        (prefilter->leads_hold_newlines && search->goal != GOAL_LINES)) {
        return candidate;
    }
    const size_t horizon = min_size(candidate.at + LONGEST_REST_OF_LINE, search->length);
    const size_t line_to = line_end(search->text, candidate.at, horizon);
    if (line_to == horizon && (horizon < search->length || filtering->is_partial)) {
        return candidate;
    }
    const bool is_relisted = line_to >= filtering->span_to && filtering->span_from < candidate.at;
    if (is_relisted && !list_span(filtering, candidate.at, line_to + 1)) {
        return candidate_at(SIZE_MAX);
    }
    if (line_to < filtering->span_to) {
        candidate.window = window_in_line(filtering, floor, line_to);
    }
    return candidate;
}
