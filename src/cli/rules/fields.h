/* Writes out the fields of a match. Of the groups that share a name, the first that took part gives
 * the value. */
#ifndef TRAWL_CLI_RULES_FIELDS_H
#define TRAWL_CLI_RULES_FIELDS_H

#include "cli/rules/layout.h"

#include <stdbool.h>

struct fields {
    const struct layout *layout; /* NULL for a pattern that has none */
    const char *text;
    const trawl_span *groups; /* as many as the layout needs */
};

enum json_style {
    JSON_WITH_NULLS, /* every field; null if it took no part */
    JSON_IN_BASE64,  /* the same, with each value's exact bytes */
    JSON_SPARSE      /* those that took part; KEY_base64 follows one that is not UTF-8 */
};

/* Adds an object. Returns false if a value in it lost bytes, by not being UTF-8. */
bool add_json_fields(struct bytes *out, struct fields fields, enum json_style style);

/* Adds " NAME=VALUE" for each field that took part, with the value in quotes where it needs them.
 */
void add_plain_fields(struct bytes *out, struct fields fields);

#endif
