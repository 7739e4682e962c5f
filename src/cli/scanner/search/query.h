/* What is searched for: the finders, and the conditions on their hits. Threads share one. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_QUERY_H
#define TRAWL_CLI_SCANNER_SEARCH_QUERY_H

#include "cli/rules/layout.h"
#include "cli/scanner/match/finder.h"
#include "cli/scanner/match/replacement.h"
#include "cli/scanner/request/traits.h"
#include "cli/scanner/search/where.h"

#include <trawl/trawl.h>

struct query {
    const struct options *options;
    const struct pattern_list *patterns;
    struct traits traits;
    struct finder finder;
    struct replacement replacement;
    struct layout **layouts; /* by pattern; NULL if no fields are printed */
    size_t most_groups;      /* that any of them needs, or the replacement */
    /* To count each pattern's hits as if it were alone; empty if nothing needs that. One scan for
     * all matches counts the plain strings, or with --overlapping every pattern. Each of the others
     * has a finder of its own. */
    struct finder all_matches;
    uint32_t *tallied; /* the patterns of `all_matches`, by their numbers in it */
    size_t tallied_count;
    struct finder **alone;
    struct where where;
    size_t required; /* patterns of --and */
    bool has_conditions, counts_hits;
    bool is_plain;     /* its output needs no records: see plain.h */
    bool sees_returns; /* a return before a newline could change what matches */
};

/* Complains and returns false on failure. It must be freed whatever the result. */
bool query_build(struct query *query, const struct options *options,
                 const struct pattern_list *patterns);
void query_free(struct query *query);

/* What to tell of an error that a search gave. The caller frees it. */
char *query_failure(const struct query *query, trawl_status status, uint64_t offset);

#endif
