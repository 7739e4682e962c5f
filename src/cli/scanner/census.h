/* Each pattern's hits in one line, and what the conditions make of them. Each thread has its own.
 */
#ifndef TRAWL_CLI_SCANNER_CENSUS_H
#define TRAWL_CLI_SCANNER_CENSUS_H

#include "cli/scanner/query.h"

struct census {
    const struct query *query;
    uint64_t *hits;      /* by pattern */
    uint64_t *last_ends; /* by pattern, where it has hits */
    uint32_t *hitters;   /* the patterns that have */
    size_t hitter_count;
};

struct census census_new(const struct query *query);
void census_free(struct census *census);

void census_clear(struct census *census);

static inline bool needs_census(const struct query *query) {
    return query->has_conditions || query->counts_hits;
}

/* Unless the query counts hits, a pattern that matches has one. */
trawl_status census_take(struct census *census, const char *line, size_t length);

/* Returns NULL, or else why --where has no value. */
const char *census_judge(const struct census *census, bool *holds);

#endif
