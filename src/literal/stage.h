/* One filter and its dictionary, for the patterns of a set that fall in a range of lengths. */
#ifndef TRAWL_LITERAL_STAGE_H
#define TRAWL_LITERAL_STAGE_H

#include "base/engine.h"
#include "dispatch/tier.h"
#include "literal/dictionary.h"

enum stage_filter { BY_BUCKETS, BY_PAIRS, BY_GRAMS };

struct stage_plan {
    size_t shortest, longest;
    enum stage_filter filter;
    size_t gram_length;
    size_t stride;
    size_t bank_count; /* of buckets */
    uint64_t seed;
};

/* From a match's anchor to its window's start, at the least and at the most. */
struct reach {
    ptrdiff_t least, most;
};

struct stage {
    const struct patterns *patterns;
    const struct tier *tier;
    const struct bucket_tables *buckets; /* NULL unless that is the filter */
    const struct pair_tables *pairs;     /* likewise */
    struct gram_tables grams;
    struct dictionary dictionary;
    size_t stride; /* positions to a candidate */
    size_t window; /* bytes that lie in the text from any window's start */
    struct reach from_start, from_end;
};

/* A match that must wait until no earlier one can turn up. */
struct pending_match {
    size_t anchor;
    uint64_t rank; /* the least wins at one anchor; its low half is the pattern's id */
};

enum { MAX_PENDING = 512 };

/* One stage's part of a scan. */
struct stage_scan {
    size_t position, end; /* the window starts that remain */
    size_t span;          /* how many to take at once, so that their matches fit */
    ptrdiff_t most_reach;
    size_t first, count; /* pending[first, count) is in order */
    struct pending_match pending[MAX_PENDING];
};

enum stage_outcome { STAGE_ADVANCED, STAGE_OVERFLOWED, STAGE_OVERSPENT };

/* Some pattern must fall in the plan's range. Returns false when out of memory. */
bool stage_build(struct stage *stage, struct arena *arena, const struct tier *tier,
                 const struct patterns *patterns, struct stage_plan plan);

/* Buckets for all the patterns, with no dictionary behind them. NULL when out of memory. */
const struct bucket_tables *stage_build_screen(struct arena *arena, const struct tier *tier,
                                               const struct patterns *patterns, size_t bank_count);

/* Looks up the candidates of the window starts from `from`, and keeps the matches whose anchors are
 * from the search's position up to `to`. */
enum stage_outcome stage_confirm(const struct stage *stage, struct stage_scan *scan,
                                 struct search *search, const struct candidates *candidates,
                                 size_t from, size_t to, size_t most_excess_work);

static inline bool pending_precedes(struct pending_match a, struct pending_match b) {
    return a.anchor != b.anchor ? a.anchor < b.anchor : a.rank < b.rank;
}

/* Runs the filter, as a kernel does. */
static inline size_t stage_filter(const struct stage *stage, const struct search *search,
                                  size_t from, size_t to, struct candidates *out) {
    if (stage->buckets != NULL) {
        return stage->tier->find_buckets(stage->buckets, search->text, search->length, from, to,
                                         out);
    }
    if (stage->pairs != NULL) {
        return stage->tier->find_pairs(stage->pairs, search->text, search->length, from, to, out);
    }
    return stage->tier->find_grams(&stage->grams, search->text, search->length, from, to, out);
}

#endif
