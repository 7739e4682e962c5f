/* The finder's calls where some pattern is widened. They take the line as it is given. */
#ifndef TRAWL_CLI_SCANNER_MATCH_WIDENED_H
#define TRAWL_CLI_SCANNER_MATCH_WIDENED_H

#include "cli/scanner/match/finder.h"

trawl_status widened_is_match(const struct finder *finder, struct line line, bool *is_found);
trawl_status widened_scan(const struct finder *finder, struct line line, struct match_sink sink);
trawl_status widened_classify(const struct finder *finder, struct line line, trawl_match *match,
                              trawl_span *groups, size_t group_count);

/* They come ascending. */
trawl_status widened_which_list(const struct finder *finder, struct line line, uint32_t *patterns,
                                size_t *count);

#endif
