/* Prints a record: its lines, or its rule and fields, or with -o its matches. */
#ifndef TRAWL_CLI_SCANNER_OUTPUT_LINES_H
#define TRAWL_CLI_SCANNER_OUTPUT_LINES_H

#include "cli/scanner/output/format.h"
#include "cli/scanner/search/record.h"

/* Of the prefix, the name and the width are set. There is room for the query's groups. */
trawl_status print_record(const struct query *query, const struct record *record, bool is_selected,
                          struct prefix prefix, trawl_span *groups);

#endif
