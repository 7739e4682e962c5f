/* The engine for regexes, and for whatever is mixed with them. It holds what the planner decided,
 * and passes each scan to the strategy for its goal. docs/architecture.md follows a regex through
 * it. */
#ifndef TRAWL_REGEX_REGEX_H
#define TRAWL_REGEX_REGEX_H

#include "base/patterns.h"
#include "base/pool.h"
#include "regex/captures/captures.h"
#include "regex/prefilter/opener.h"
#include "regex/prefilter/prefilter.h"

struct regex;

/* As an engine's scan, over a whole block: it decides all from the search's position on. */
typedef trawl_status strategy(const struct regex *regex, struct search *search, size_t to);

struct regex {
    struct engine engine;
    strategy *strategies[GOAL_LINES + 1];
    const struct tier *tier;
    struct facts facts; /* of all the exact patterns, as one alternation */
    /* As the automata's trees, but not relaxed. They are the same nodes unless IS_IRREGULAR. */
    const struct tree *exact_trees;
    struct automata automata;
    struct prefilter prefilter;
    struct captures captures;
    const struct runs *runs;     /* for that strategy, if it is used */
    struct irregular *irregular; /* NULL unless `is_irregular` */
    struct opener opener;        /* which then stands in for the filters, but for GOAL_ALL */
    size_t cache_bytes;          /* of each thread's DFA */
    struct byte_set first_bytes; /* of the matches, if it is anchored */
    bool is_irregular;           /* some exact tree is */
    bool uses_dfa;
    bool is_anchored;     /* the leftmost goals use search_anchored */
    bool finds_by_groups; /* a match and its groups are best found together */
    struct pool *scratch;
};

/* Parses nothing and builds no automaton: it simplifies the trees, and gathers their facts. The
 * planner fills in the rest. NULL when out of memory. */
struct regex *regex_new(struct forest *forest, const struct tier *tier,
                        const struct patterns *patterns, size_t cache_bytes);

/* Builds now what would be built on first use. Returns false when out of memory. */
bool regex_prepare(const struct regex *regex);

/* What trawl_find_from would answer for one irregular pattern alone, in linear time. The goal is a
 * leftmost one. Without a match it returns TRAWL_OK, and all is unset. */
trawl_status regex_find_irregular(const struct regex *regex, uint32_t pattern, enum goal goal,
                                  const uint8_t *text, size_t length, size_t from,
                                  trawl_match *match, trawl_span *groups, size_t count);

/* Finds where the attempt began that gave a match of a pattern with \K: the first from `from` on,
 * or the one that a scan makes. Returns TRAWL_ERROR_ARGUMENT if no attempt gives it. */
trawl_status regex_find_attempt(const struct regex *regex, const uint8_t *text, size_t length,
                                size_t from, const trawl_match *match, size_t *start);

#endif
