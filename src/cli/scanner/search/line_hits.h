/* Each pattern's hits in one line, and what the conditions make of them. Each thread has its own.
 */
#ifndef TRAWL_CLI_SCANNER_SEARCH_LINE_HITS_H
#define TRAWL_CLI_SCANNER_SEARCH_LINE_HITS_H

#include "cli/scanner/search/query.h"

struct line_hits {
    const struct query *query;
    uint64_t *counts;    /* by pattern */
    uint64_t *last_ends; /* by pattern, where it has hits */
    uint32_t *hitters;   /* the patterns that have */
    size_t hitter_count;
};

struct line_hits line_hits_new(const struct query *query);
void line_hits_free(struct line_hits *hits);

void line_hits_clear(struct line_hits *hits);

static inline bool needs_line_hits(const struct query *query) {
    return query->has_conditions || query->counts_hits;
}

/* Unless the query counts hits, a pattern that matches has one. */
trawl_status line_hits_take(struct line_hits *hits, struct line line);

/* Returns NULL, or else why --where has no value. */
const char *line_hits_judge(const struct line_hits *hits, bool *holds);

#endif
