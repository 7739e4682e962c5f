#include "cli/scanner/search/line_hits.h"

#include <stdlib.h>

struct line_hits line_hits_new(const struct query *query) {
    const size_t count = needs_line_hits(query) ? pattern_count(query->patterns) : 0;
    return (struct line_hits){query, allocate(count, sizeof(uint64_t)),
                              allocate(count, sizeof(uint64_t)), allocate(count, sizeof(uint32_t)),
                              0};
}

void line_hits_free(struct line_hits *hits) {
    free(hits->counts);
    free(hits->last_ends);
    free(hits->hitters);
}

void line_hits_clear(struct line_hits *hits) {
    while (hits->hitter_count > 0) {
        hits->counts[hits->hitters[--hits->hitter_count]] = 0;
    }
}

static int tally(const trawl_match *match, void *user) {
    struct line_hits *hits = user;
    const uint32_t pattern = hits->query->tallied[match->pattern];
    const bool is_first = hits->counts[pattern] == 0;
    if (is_first) {
        hits->hitters[hits->hitter_count++] = pattern;
    }
    if (is_first || hits->query->options->overlaps || match->start >= hits->last_ends[pattern]) {
        hits->counts[pattern]++;
        hits->last_ends[pattern] = match->end;
    }
    return 0;
}

/* It must have been cleared. */
static trawl_status count_untallied(struct line_hits *hits, struct line line) {
    const struct query *query = hits->query;
    size_t count = 0;
    trawl_status status = finder_which_list(&query->finder, line, hits->hitters, &count);
    for (size_t i = 0; i < count && status == TRAWL_OK; i++) {
        const uint32_t pattern = hits->hitters[i];
        if (!query->counts_hits) {
            hits->counts[pattern] = 1;
        } else if (query->alone[pattern] != NULL) {
            status = finder_count(query->alone[pattern], line, &hits->counts[pattern]);
        }
        if (hits->counts[pattern] > 0) {
            hits->hitters[hits->hitter_count++] = pattern;
        }
    }
    return status;
}

trawl_status line_hits_take(struct line_hits *hits, struct line line) {
    const struct query *query = hits->query;
    line_hits_clear(hits);
    const trawl_status status = query->tallied_count < pattern_count(query->patterns)
                                    ? count_untallied(hits, line)
                                    : TRAWL_OK;
    return status == TRAWL_OK && query->tallied_count > 0
               ? finder_scan(&query->all_matches, line,
                             (struct match_sink){.on_match = tally, .user = hits})
               : status;
}

const char *line_hits_judge(const struct line_hits *hits, bool *holds) {
    const struct query *query = hits->query;
    size_t by_role[ROLE_FORBIDDEN + 1] = {0};
    for (size_t i = 0; i < hits->hitter_count; i++) {
        by_role[pattern_at(query->patterns, hits->hitters[i])->role]++;
    }
    int64_t value = by_role[ROLE_ANY] > 0;
    *holds = by_role[ROLE_REQUIRED] == query->required && by_role[ROLE_FORBIDDEN] == 0;
    const char *error = *holds && query->options->where != NULL
                            ? where_evaluate(&query->where, hits->counts, &value)
                            : NULL;
    *holds &= value != 0;
    return error;
}
