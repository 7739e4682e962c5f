/* --follow: one thread, which waits for the next lines of every file. */
#ifndef TRAWL_CLI_SCANNER_RUN_FOLLOW_H
#define TRAWL_CLI_SCANNER_RUN_FOLLOW_H

#include "cli/scanner/output/listing.h"

/* Returns once no file can give more that matters. Tasks that still wait then are left as they are,
 * with all that they hold, so the caller must exit. */
void follow_files(const struct query *query, struct totals *totals);

#endif
