#include "cli/scanner/census.h"

#include <stdlib.h>

struct census census_new(const struct query *query) {
    const size_t count = needs_census(query) ? pattern_count(query->patterns) : 0;
    return (struct census){query, allocate(count, sizeof(uint64_t)),
                           allocate(count, sizeof(uint64_t)), allocate(count, sizeof(uint32_t)), 0};
}

void census_free(struct census *census) {
    free(census->hits);
    free(census->last_ends);
    free(census->hitters);
}

void census_clear(struct census *census) {
    while (census->hitter_count > 0) {
        census->hits[census->hitters[--census->hitter_count]] = 0;
    }
}

static int tally(const trawl_match *match, void *user) {
    struct census *census = user;
    const uint32_t pattern = census->query->tallied[match->pattern];
    const bool is_first = census->hits[pattern] == 0;
    if (is_first) {
        census->hitters[census->hitter_count++] = pattern;
    }
    if (is_first || census->query->options->overlaps ||
        match->start >= census->last_ends[pattern]) {
        census->hits[pattern]++;
        census->last_ends[pattern] = match->end;
    }
    return 0;
}

/* The census must be clear. */
static trawl_status count_untallied(struct census *census, const char *line, size_t length) {
    const struct query *query = census->query;
    size_t count = 0;
    trawl_status status = trawl_which_list(query->matcher, line, length, census->hitters,
                                           pattern_count(query->patterns), &count);
    for (size_t i = 0; i < count && status == TRAWL_OK; i++) {
        const uint32_t pattern = census->hitters[i];
        if (!query->counts_hits) {
            census->hits[pattern] = 1;
        } else if (query->alone[pattern] != NULL) {
            status = trawl_count(query->alone[pattern], line, length, &census->hits[pattern]);
        }
        if (census->hits[pattern] > 0) {
            census->hitters[census->hitter_count++] = pattern;
        }
    }
    return status;
}

trawl_status census_take(struct census *census, const char *line, size_t length) {
    const struct query *query = census->query;
    census_clear(census);
    const trawl_status status = query->tallied_count < pattern_count(query->patterns)
                                    ? count_untallied(census, line, length)
                                    : TRAWL_OK;
    return status == TRAWL_OK && query->all_matches != NULL
               ? trawl_scan(query->all_matches, line, length, tally, census)
               : status;
}

const char *census_judge(const struct census *census, bool *holds) {
    const struct query *query = census->query;
    size_t by_role[ROLE_FORBIDDEN + 1] = {0};
    for (size_t i = 0; i < census->hitter_count; i++) {
        by_role[pattern_at(query->patterns, census->hitters[i])->role]++;
    }
    int64_t value = by_role[ROLE_ANY] > 0;
    *holds = by_role[ROLE_REQUIRED] == query->required && by_role[ROLE_FORBIDDEN] == 0;
    const char *error = *holds && query->options->where != NULL
                            ? where_evaluate(&query->where, census->hits, &value)
                            : NULL;
    *holds &= value != 0;
    return error;
}
