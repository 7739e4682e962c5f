/* The members that end a match's JSON object: "fields", and if that lost bytes "fields_base64". */
#ifndef TRAWL_CLI_SCANNER_SEARCH_FIELD_MEMBERS_H
#define TRAWL_CLI_SCANNER_SEARCH_FIELD_MEMBERS_H

#include "cli/common/spelling.h"
#include "cli/rules/fields.h"

static inline void add_field_members(struct bytes *out, struct fields fields) {
    add_string(out, ",\"fields\":");
    if (!add_json_fields(out, fields, JSON_WITH_NULLS)) {
        add_string(out, ",\"fields_base64\":");
        add_json_fields(out, fields, JSON_IN_BASE64);
    }
}

#endif
