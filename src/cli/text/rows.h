/* trawl-text's output: a row to a line, with a space between values, or as a JSON object. */
#ifndef TRAWL_CLI_TEXT_ROWS_H
#define TRAWL_CLI_TEXT_ROWS_H

#include "cli/text/request.h"

void rows_begin(const struct request *request);

void row_number(const char *name, uint64_t number);

/* Control bytes are escaped only on a terminal. */
void row_text(const char *name, const char *text, size_t length);

/* Returns nonzero once writing has failed. */
int row_end(void);

/* Letters name a record's columns: Start, Length, Period, Count, Distance, and an eXcerpt. `other`
 * names the column O. */
struct listing {
    const struct request *request;
    const char *columns, *other;
    struct bytes best; /* for --top: a heap, with the worst first */
};

/* A trawl_text_on_record for a listing. It applies the request's filters. */
int list_record(const trawl_text_record *record, void *user);

/* Prints what --top has kept, and returns the status. */
int listing_end(struct listing *listing, int status);

#endif
