/* Searches all the files on any number of threads, with the output that one would give. */
#ifndef TRAWL_CLI_SCANNER_RUN_WORKERS_H
#define TRAWL_CLI_SCANNER_RUN_WORKERS_H

#include "cli/scanner/output/listing.h"

/* `copies` is as in struct walk. */
void search_files(const struct query *query, const int *copies, struct totals *totals);

#endif
