/* The colours of the output, as GREP_COLORS sets them. */
#ifndef TRAWL_CLI_SCANNER_REQUEST_COLORS_H
#define TRAWL_CLI_SCANNER_REQUEST_COLORS_H

#include <stdbool.h>
#include <stddef.h>

/* A terminal's code, such as 01;31. An empty one leaves the text as it is. */
struct color {
    const char *code;
    size_t length;
};

/* Zeroed is no colour at all. */
struct colors {
    struct color selected_match, context_match, selected_line, context_line;
    struct color name, line_number, offset, separator, pattern;
    bool swaps_lines_under_invert; /* rv */
    bool leaves_line_uncleared;    /* ne */
};

/* GNU grep's, with what the environment changes. Like grep, it stops at a malformed setting. */
struct colors colors_from_environment(void);

#endif
