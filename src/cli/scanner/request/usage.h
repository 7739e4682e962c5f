/* The flags of the trawl command, and what it says about itself. */
#ifndef TRAWL_CLI_SCANNER_REQUEST_USAGE_H
#define TRAWL_CLI_SCANNER_REQUEST_USAGE_H

#include "cli/common/flags.h"

#define USAGE "Usage: trawl [OPTIONS] PATTERN [FILE...]\n"

enum {
    SYNTAX = FIRST_LONG_KEY,
    GROK,
    GROK_PATTERNS,
    RULES,
    AND,
    NOT,
    WHERE,
    NO_IGNORE_CASE,
    OVERLAPPING,
    MULTILINE,
    MATCH_LIMIT,
    METRIC,
    COSTS,
    BEST,
    INCLUDE,
    EXCLUDE,
    EXCLUDE_DIR,
    EXCLUDE_FROM,
    CR_LINES,
    BINARY_FILES,
    ENCODING,
    FOLLOW,
    RANGE,
    MAX_LINE_BYTES,
    MMAP,
    LABEL,
    COLOR,
    LINE_BUFFERED,
    GROUP_SEPARATOR,
    NO_GROUP_SEPARATOR,
    JSON,
    SHOW_PATTERN,
    COUNT_PATTERNS,
    COUNT_MATCHES,
    COLUMN,
    REPLACE,
    PASSTHRU,
    STATS,
    ISA,
    ENGINE,
    VERIFY,
    EXPLAIN,
    LIST_ENGINES,
    SELF_CHECK,
    HELP
};

/* As flags_next. */
int next_flag(int argc, char **argv);

void print_help(void);
void print_engines(void);

#endif
