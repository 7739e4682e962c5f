/* Takes a file's digests in order, and decides what is printed. One thread at a time. */
#ifndef TRAWL_CLI_SCANNER_LISTING_H
#define TRAWL_CLI_SCANNER_LISTING_H

#include "cli/scanner/digest.h"
#include "cli/scanner/query.h"
#include "cli/scanner/walk.h"

/* Of the whole search. */
struct totals {
    uint64_t files, bytes, selected;
    uint64_t *hits; /* by pattern, for --count-patterns */
    bool has_printed, has_failed;
    bool is_over; /* no more files need be read */
};

/* Zeroed but for the first three. */
struct listing {
    const struct query *query;
    struct totals *totals;
    const struct entry *entry;
    uint64_t lines, bytes, selected;
    uint64_t last_printed; /* a line's number, or 0 */
    uint64_t after_left;
    struct bytes waiting; /* records that may yet be context */
    bool is_binary, hides_a_line, has_warned, is_unopened;
    bool is_over; /* the rest of the file does not matter */
};

/* Empties the digest. */
void listing_take(struct listing *listing, struct digest *digest);

/* Empties it unread. */
void digest_clear(struct digest *digest);

/* Prints what ends the file, and frees the listing. */
void listing_end(struct listing *listing);

#endif
