/* What is searched for: the matchers, and the conditions on their hits. Threads share one. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_QUERY_H
#define TRAWL_CLI_SCANNER_SEARCH_QUERY_H

#include "cli/rules/layout.h"
#include "cli/scanner/request/patterns.h"
#include "cli/scanner/search/where.h"

#include <trawl/trawl.h>

struct query {
    const struct options *options;
    const struct pattern_list *patterns;
    trawl_matcher *matcher;
    struct layout **layouts; /* by pattern; NULL if no fields are printed */
    size_t most_groups;      /* that any of them needs */
    /* To count each pattern's hits as if it were alone; NULL if nothing needs that. One scan for
     * all matches counts the plain strings, or with --overlapping every pattern. Each of the others
     * has a matcher of its own. */
    trawl_matcher *all_matches;
    uint32_t *tallied; /* the patterns of `all_matches`, by their numbers in it */
    size_t tallied_count;
    trawl_matcher **alone;
    struct where where;
    size_t required; /* patterns of --and */
    bool has_conditions, counts_hits;
    bool is_plain;       /* its output needs no records: see plain.h */
    bool restarts_words; /* as in grep -Fow with several strings, a match's end is a word's edge */
    bool sees_returns;   /* a return before a newline could change what matches */
    bool is_past_ascii;  /* so that it may miss in a file that is not UTF-8 */
};

/* Complains and returns false on failure. It must be freed whatever the result. */
bool query_build(struct query *query, const struct options *options,
                 const struct pattern_list *patterns);
void query_free(struct query *query);

#endif
