/* The condition of --where: whole-number arithmetic on a line's hit counts. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_WHERE_H
#define TRAWL_CLI_SCANNER_SEARCH_WHERE_H

#include "cli/common/memory.h"

#include <stdbool.h>
#include <stdint.h>

struct where {
    struct bytes steps;
    bool needs_counts; /* and not only whether each pattern hit */
    /* After a failure to parse. */
    const char *error;
    size_t error_offset;
};

/* Its steps must be freed whatever the result. */
bool where_parse(struct where *where, const char *text, size_t pattern_count);

/* `hits` are by pattern, from 0. Returns NULL, or else why there is no value. */
const char *where_evaluate(const struct where *where, const uint64_t *hits, int64_t *value);

#endif
