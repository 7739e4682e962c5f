/* Turns the command's patterns into a matcher. */
#ifndef TRAWL_CLI_COMPILE_H
#define TRAWL_CLI_COMPILE_H

#include "cli/options.h"

#include <trawl/trawl.h>

/* Complains and returns NULL on failure. */
trawl_matcher *compile_patterns(const struct options *options, size_t *pattern_count);

#endif
