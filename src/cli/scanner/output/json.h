/* The object that --json prints for a line. */
#ifndef TRAWL_CLI_SCANNER_OUTPUT_JSON_H
#define TRAWL_CLI_SCANNER_OUTPUT_JSON_H

#include "cli/rules/fields.h"
#include "cli/scanner/search/findings.h"
#include "cli/scanner/search/query.h"

/* The members that end a match's object: "fields", and if that lost bytes "fields_base64". Any
 * thread may call it. */
void add_field_members(struct bytes *out, struct fields fields);

/* Returns an error if the fields cannot be worked out. */
trawl_status print_json(const struct query *query, const char *name, const struct record *record);

#endif
