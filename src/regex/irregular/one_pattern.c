/* Questions about one irregular pattern of a set: its first match, and where the attempt began that
 * gave a match with \K. */
#include "regex/irregular/oracle.h"
#include "regex/irregular/search.h"

/* The first attempt from `*start` on that matches, or that gives `wanted` if that is not NULL.
 * Without one it leaves the match alone. */
static trawl_status find_attempt(const struct regex *regex, uint32_t pattern, enum goal goal,
                                 const uint8_t *text, size_t length, const trawl_match *wanted,
                                 size_t *start, trawl_match *match) {
    const struct graph *graph = captures_graph(&regex->captures, pattern);
    struct arena arena = {.heap = regex->automata.heap};
    struct oracle *oracle =
        graph == NULL ? NULL
                      : oracle_new(&arena, (struct inquiry){.graph = graph,
                                                            .tier = regex->tier,
                                                            .text = text,
                                                            .length = length,
                                                            .goal = goal,
                                                            .end = ANY_END,
                                                            .most_bytes = regex->cache_bytes});
    const size_t last = wanted != NULL ? (size_t)wanted->start : length;
    for (size_t at = *start; oracle != NULL && at <= last && oracle_move_to(oracle, at); at++) {
        const struct way *way = oracle_match_at(oracle, at);
        const uint64_t kept = way != NULL && way->span.start != TRAWL_UNSET ? way->span.start : at;
        if (way != NULL &&
            (wanted == NULL || (wanted->start == kept && wanted->end == way->span.end))) {
            *start = at;
            *match = (trawl_match){.start = kept, .end = way->span.end, .pattern = pattern};
            break;
        }
    }
    const bool has_failed = oracle == NULL || oracle->has_failed;
    arena_free(&arena);
    return has_failed ? TRAWL_ERROR_MEMORY : TRAWL_OK;
}

trawl_status regex_find_irregular(const struct regex *regex, uint32_t pattern, enum goal goal,
                                  const uint8_t *text, size_t length, size_t from,
                                  trawl_match *match, trawl_span *groups, size_t count) {
    *match = (trawl_match){.start = TRAWL_UNSET, .end = TRAWL_UNSET};
    unset_groups(groups, count);
    trawl_status status = find_attempt(regex, pattern, goal, text, length, NULL, &from, match);
    if (status != TRAWL_OK || match->start == TRAWL_UNSET || count == 0) {
        return status;
    }
    if (count > 1 && regex->captures.trees[pattern].group_count > 0) {
        const trawl_match attempt = {.start = from, .end = match->end, .pattern = pattern};
        status = captures_of_match(&regex->captures, text, length, &attempt, groups, count);
    }
    groups[0] = (trawl_span){match->start, match->end};
    return status;
}

struct replay {
    const trawl_match *wanted;
    bool stops_at_first, is_found;
};

static int compare(const trawl_match *match, void *user) {
    struct replay *replay = user;
    const trawl_match *wanted = replay->wanted;
    replay->is_found = match->start == wanted->start && match->end == wanted->end &&
                       match->pattern == wanted->pattern;
    return replay->stops_at_first || match->end >= wanted->end;
}

/* A scan starts afresh after a byte that no match holds, so it is replayed only from there. */
trawl_status regex_find_attempt(const struct regex *regex, const uint8_t *text, size_t length,
                                size_t from, const trawl_match *match, size_t *start) {
    struct replay replay = {.wanted = match, .stops_at_first = from != AS_IN_A_SCAN};
    from = regex->tier->find_last_member(&regex->irregular->unmatched, text,
                                         from != AS_IN_A_SCAN ? from : 0, (size_t)match->start);
    struct search search;
    search_begin(&search, GOAL_FIRST, text, length, compare, &replay);
    search.position = from;
    const trawl_status status = scan_irregular(regex, &search, length + 1, start);
    if (status < 0 || replay.is_found) {
        return status < 0 ? status : TRAWL_OK;
    }
    trawl_match found = {.start = TRAWL_UNSET};
    *start = from;
    return find_attempt(regex, match->pattern, GOAL_FIRST, text, length, match, start, &found) !=
                   TRAWL_OK
               ? TRAWL_ERROR_MEMORY
           : found.start != TRAWL_UNSET ? TRAWL_OK
                                        : TRAWL_ERROR_ARGUMENT;
}
