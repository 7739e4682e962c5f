#include "cli/scanner/output/json.h"

#include "cli/common/output.h"
#include "cli/common/spelling.h"
#include "cli/scanner/search/record.h"

#include <stdlib.h>

void add_field_members(struct bytes *out, struct fields fields) {
    add_string(out, ",\"fields\":");
    if (!add_json_fields(out, fields, JSON_WITH_NULLS)) {
        add_string(out, ",\"fields_base64\":");
        add_json_fields(out, fields, JSON_IN_BASE64);
    }
}

static inline void put_number(const char *before, uint64_t number) {
    add_string(&output, before);
    add_number(&output, number);
}

/* For a match after the first, whose fields the record does not hold. */
static trawl_status put_fields(const struct query *query, const struct record *record,
                               const trawl_match *match) {
    const struct layout *layout = query->layouts[match->pattern];
    const char *text = record_text(record);
    trawl_span *groups = NULL;
    trawl_status status = TRAWL_OK;
    if (layout != NULL) {
        groups = allocate(layout->group_count, sizeof *groups);
        status = trawl_captures(query->matcher, text,
                                without_return(query->options, text, record->length), match, groups,
                                layout->group_count);
    }
    if (status == TRAWL_OK) {
        add_field_members(&output,
                          (struct fields){.layout = layout, .text = text, .groups = groups});
    }
    free(groups);
    return status;
}

static trawl_status put_match(const struct query *query, const struct record *record,
                              size_t index) {
    const trawl_match *match = record_matches(record) + index;
    put_number("{\"pattern\":", match->pattern + UINT64_C(1));
    if (query->options->has_rules) {
        const char *name = rule_at(&query->patterns->rules, match->pattern)->name;
        add_byte(&output, ',');
        add_json_member(&output, "rule", name, strlen(name));
    }
    put_number(",\"start\":", match->start);
    put_number(",\"end\":", match->end);
    put_number(",\"distance\":", match->distance);
    trawl_status status = TRAWL_OK;
    if (index == 0) {
        bytes_add(&output, record_fields(record), record->fields_length);
    } else {
        status = put_fields(query, record, match);
    }
    add_byte(&output, '}');
    output_pace();
    return status;
}

trawl_status print_json(const struct query *query, const char *name, const struct record *record) {
    add_byte(&output, '{');
    add_json_member(&output, "path", name, strlen(name));
    put_number(",\"line\":", record->line);
    put_number(",\"offset\":", record->offset);
    add_byte(&output, ',');
    add_json_member(&output, "text", record_text(record), record->length);
    add_string(&output, ",\"matches\":[");
    trawl_status status = TRAWL_OK;
    for (size_t i = 0; i < record->match_count && status == TRAWL_OK; i++) {
        bytes_add(&output, ",", i > 0);
        status = put_match(query, record, i);
    }
    add_string(&output, "]}\n");
    output_pace();
    return status;
}
