/* What is searched for: the matchers, and the conditions on their hits. Threads share one. */
#ifndef TRAWL_CLI_SCANNER_QUERY_H
#define TRAWL_CLI_SCANNER_QUERY_H

#include "cli/scanner/patterns.h"
#include "cli/scanner/where.h"

#include <trawl/trawl.h>

struct query {
    const struct options *options;
    const struct pattern_list *patterns;
    trawl_matcher *matcher;
    /* To count each pattern's hits as if it were alone; NULL if nothing needs that. All matches
     * tell the count of a plain string. Any other pattern has a matcher of its own. */
    trawl_matcher *all_matches;
    trawl_matcher **alone;
    struct where where;
    size_t required; /* patterns of --and */
    bool has_conditions;
    bool restarts_words; /* as in grep -Fow with several strings, a match's end is a word's edge */
    bool sees_returns;   /* a return before a newline could change what matches */
    bool is_past_ascii;  /* so that it may miss in a file that is not UTF-8 */
};

/* Complains and returns false on failure. It must be freed whatever the result. */
bool query_build(struct query *query, const struct options *options,
                 const struct pattern_list *patterns);
void query_free(struct query *query);

#endif
