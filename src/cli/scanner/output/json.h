/* The object that --json prints for a line. */
#ifndef TRAWL_CLI_SCANNER_OUTPUT_JSON_H
#define TRAWL_CLI_SCANNER_OUTPUT_JSON_H

#include "cli/scanner/search/record.h"

/* There is room for the query's groups. */
trawl_status print_json(const struct query *query, const char *name, const struct record *record,
                        trawl_span *groups);

#endif
