/* --follow: a thread for each file, which waits for its next lines. */
#ifndef TRAWL_CLI_SCANNER_RUN_FOLLOW_H
#define TRAWL_CLI_SCANNER_RUN_FOLLOW_H

#include "cli/scanner/output/listing.h"

/* Returns once no file can give more that matters. Threads that still wait then never print, but
 * they use the query, so the caller must exit without freeing it. */
void follow_files(const struct query *query, struct totals *totals);

#endif
