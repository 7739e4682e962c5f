/* A scan in linear time. The oracle gives the irregular patterns' matches, and the NFA finds the
 * regular patterns' and lets all compete. */
#include "regex/irregular/oracle.h"
#include "regex/irregular/search.h"

/* Makes the oracle if it is the first time. Returns false when out of memory. */
static bool consult(struct irregular_search *own, struct oracle **oracle, size_t at) {
    const struct search *search = own->search;
    if (*oracle == NULL) {
        *oracle = oracle_new(&own->arena,
                             (struct inquiry){.graph = irregular_floor(own->regex)->graph,
                                              .tier = own->regex->tier,
                                              .text = search->text,
                                              .length = search->length,
                                              .goal = search->goal,
                                              .group = search->goal == GOAL_ALL ? NO_GROUP : 0,
                                              .end = ANY_END,
                                              .most_bytes = own->regex->cache_bytes});
    }
    return *oracle != NULL && oracle_move_to(*oracle, at);
}

static int relay_leftmost(const trawl_match *match, void *user) {
    struct irregular_search *own = user;
    const size_t start = (size_t)match->start;
    uint64_t kept = TRAWL_UNSET;
    if (has_trait(own->regex->exact_trees[match->pattern].root, HAS_KEEP)) {
        if (!consult(own, &own->keep_oracle, start)) {
            own->status = TRAWL_ERROR_MEMORY;
            return 1;
        }
        kept = oracle_match_at(own->keep_oracle, start)->span.start;
    }
    own->status = report_attempt(own, start, kept != TRAWL_UNSET ? (size_t)kept : start,
                                 (size_t)match->end, match->pattern);
    return own->status != TRAWL_OK;
}

static trawl_status step_leftmost(struct irregular_search *own, const struct floor *floor,
                                  struct search *relay) {
    struct nfa *nfa = &own->scratch->nfa;
    const size_t at = relay->position;
    const bool is_in_match = nfa->last_end != NO_OFFSET && nfa->last_end > at;
    if (is_in_match && nfa_is_idle(nfa)) {
        relay->position = (size_t)nfa->last_end;
        return TRAWL_OK;
    }
    if (!consult(own, &own->oracle, at)) {
        return TRAWL_ERROR_MEMORY;
    }
    const struct way *way = oracle_match_at(own->oracle, at);
    const trawl_match match = {
        .start = at, .end = way != NULL ? way->span.end : 0, .pattern = way != NULL ? way->pc : 0};
    return nfa_step(nfa, &floor->regular, &own->scratch->stepper, relay,
                    way != NULL ? &match : NULL);
}

/* Reports the irregular patterns below `pattern` that end at the position. */
static trawl_status report_ended(struct irregular_search *own, size_t at, uint32_t pattern) {
    const struct graph *graph = own->oracle->inquiry.graph;
    for (; own->next_ended < graph->patterns.count && own->status == TRAWL_OK; own->next_ended++) {
        const uint32_t id =
            (uint32_t)graph->program->code[graph->matches[own->next_ended]].argument;
        const struct way *way = oracle_ended(own->oracle, own->next_ended);
        if (id > pattern) {
            break;
        }
        own->status =
            way != NULL ? search_report(own->search, (size_t)way->span.start, at, id) : TRAWL_OK;
    }
    return own->status;
}

static int relay_end(const trawl_match *match, void *user) {
    struct irregular_search *own = user;
    if (report_ended(own, (size_t)match->end, match->pattern) == TRAWL_OK) {
        own->status =
            search_report(own->search, (size_t)match->start, (size_t)match->end, match->pattern);
    }
    return own->status != TRAWL_OK;
}

static trawl_status step_all(struct irregular_search *own, const struct floor *floor,
                             struct search *relay) {
    const size_t at = relay->position;
    if (!consult(own, &own->oracle, at)) {
        return TRAWL_ERROR_MEMORY;
    }
    oracle_step(own->oracle, &own->threads, at);
    own->next_ended = 0;
    const trawl_status status =
        own->oracle->has_failed
            ? TRAWL_ERROR_MEMORY
            : nfa_step(&own->scratch->nfa, &floor->regular, &own->scratch->stepper, relay, NULL);
    return status == TRAWL_OK ? report_ended(own, at, NO_PATTERN) : status;
}

trawl_status scan_by_floor(struct irregular_search *own, size_t until) {
    struct search *search = own->search;
    struct nfa *nfa = &own->scratch->nfa;
    const struct floor *floor = irregular_floor(own->regex);
    if (floor == NULL || !consult(own, &own->oracle, search->position)) {
        return TRAWL_ERROR_MEMORY;
    }
    const bool is_leftmost = anchors_at_start(search->goal);
    struct search relay;
    search_begin(&relay, search->goal, search->text, search->length,
                 is_leftmost ? relay_leftmost : relay_end, own);
    relay.position = search->position;
    nfa_reset(nfa);
    nfa->last_end = own->last_end;
    until = is_leftmost ? max_size(until, own->oracle->to) : until;
    trawl_status status = TRAWL_OK;
    while (status == TRAWL_OK && relay.position <= search->length &&
           (relay.position < until || !nfa_is_idle(nfa) || own->threads.length > 0)) {
        status = (is_leftmost ? step_leftmost : step_all)(own, floor, &relay);
    }
    own->last_end = nfa->last_end;
    search->position = nfa->last_end != NO_OFFSET ? max_size(relay.position, (size_t)nfa->last_end)
                                                  : relay.position;
    nfa_release_pending(nfa);
    return status == TRAWL_STOPPED ? own->status : status;
}
