/* Hints of one line, where a pattern probably does not mean what its author did. */
#ifndef TRAWL_CLI_SCANNER_REQUEST_HINTS_H
#define TRAWL_CLI_SCANNER_REQUEST_HINTS_H

#include "cli/scanner/request/traits.h"

/* For slips that hits would not disprove. A search that never ends gets all its hints here. */
void hint_before_search(const struct pattern_list *patterns, const struct traits *traits,
                        const struct options *options);

/* For the rest, after a search in which no pattern hit. */
void hint_after_no_hit(const struct pattern_list *patterns, const struct traits *traits,
                       const struct options *options);

/* Whoever names a syntax knows what its operators are. Anyone else may have grep's in mind. */
bool may_expect_grep(const struct options *options);

#endif
