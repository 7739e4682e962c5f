/* Finds a block's lines that have a hit, or their matches, as if each line were searched alone.
 *
 * The library does that far faster for a whole block than line by line, but knows only of newlines.
 * So it may be given a copy, with a newline for each NUL under -z, or else for each CR of a CRLF.
 * That keeps every offset, and adds only an empty line to be ignored. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_LINE_SCAN_H
#define TRAWL_CLI_SCANNER_SEARCH_LINE_SCAN_H

#include "cli/input/reader.h"
#include "cli/scanner/search/query.h"

/* A longer block has a long line, of which no copy is made. */
enum { LONG_BLOCK_BYTES = 4 * BLOCK_BYTES };

struct line_scan {
    const struct query *query;
    struct block block;
    bool has_return;
    struct bytes *copy; /* room for one */
    trawl_on_match on_match;
    void *user;
    /* The rest is its own. */
    size_t failed_at; /* the line's start, or 0 */
    trawl_status status;
    bool has_added_lines;
};

/* A line's span leaves out only its newline. */
trawl_status scan_for_lines(struct line_scan *scan);

/* Whether the next call can serve this block. */
bool can_scan_for_matches(const struct line_scan *scan);
trawl_status scan_for_matches(struct line_scan *scan);

#endif
