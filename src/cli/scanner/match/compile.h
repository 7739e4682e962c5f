/* Makes a finder of the user's patterns, or tells why it cannot. */
#ifndef TRAWL_CLI_SCANNER_MATCH_COMPILE_H
#define TRAWL_CLI_SCANNER_MATCH_COMPILE_H

#include "cli/scanner/match/finder.h"
#include "cli/scanner/request/traits.h"

struct compilation {
    const struct options *options;
    const struct pattern_list *patterns;
    const struct traits *traits;
    const uint32_t *chosen; /* the patterns to take, by their numbers in the finder; NULL for all */
    size_t count;
    trawl_mode mode;
};

/* Complains and returns false on failure. The finder must be freed whatever the result. */
bool compile_finder(struct finder *finder, struct compilation compilation);

#endif
