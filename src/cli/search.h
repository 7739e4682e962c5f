/* Searches one file, and prints what the options ask for. */
#ifndef TRAWL_CLI_SEARCH_H
#define TRAWL_CLI_SEARCH_H

#include "cli/options.h"

#include <trawl/trawl.h>

struct outcome {
    bool has_selected, has_failed;
};

struct outcome search_file(const struct options *options, const trawl_matcher *matcher,
                           const char *path);

#endif
