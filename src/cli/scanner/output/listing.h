/* Takes a file's findings in order, and decides what is printed. One thread at a time. */
#ifndef TRAWL_CLI_SCANNER_OUTPUT_LISTING_H
#define TRAWL_CLI_SCANNER_OUTPUT_LISTING_H

#include "cli/scanner/files/walk.h"
#include "cli/scanner/search/findings.h"
#include "cli/scanner/search/query.h"

/* Of the whole search. */
struct totals {
    uint64_t files, bytes, selected;
    uint64_t *hits; /* by pattern, for --count-patterns */
    bool has_hit, has_printed, has_failed;
    bool is_over; /* no more files need be read */
};

/* Zeroed but for the first three. */
struct listing {
    const struct query *query;
    struct totals *totals;
    const struct entry *entry;
    uint64_t stored_size; /* for -T, if `has_size` */
    uint64_t lines, bytes, selected, matches;
    uint64_t past_selected; /* the offset after the last selected line that has a record */
    trawl_span *groups;
    uint64_t last_printed; /* a line's number, or 0 */
    uint64_t after_left;
    struct bytes waiting; /* records that may yet be context */
    bool has_size, is_binary, hides_a_line, has_warned, is_unopened;
    bool is_over; /* the rest of the file does not matter */
};

/* Empties the findings. */
void listing_take(struct listing *listing, struct findings *findings);

/* Prints what ends the file, and frees the listing. */
void listing_end(struct listing *listing);

void listing_free(struct listing *listing);

#endif
