#include "cli/scanner/output/json.h"

#include "cli/common/output.h"
#include "cli/scanner/search/field_members.h"

struct printer {
    const struct query *query;
    const struct record *record;
    const trawl_span *groups;
    bool is_past_first;
};

static inline void put_number(const char *before, uint64_t number) {
    add_string(&output, before);
    add_number(&output, number);
}

static void add_piece(const char *piece, size_t length, void *text) {
    bytes_add(text, piece, length);
}

static void put_replacement(const struct printer *printer, const trawl_match *match) {
    struct bytes text = {0};
    bytes_room(&text, 1);
    replacement_spell(&printer->query->replacement,
                      (struct replaced_match){.text = record_text(printer->record),
                                              .pattern = match->pattern,
                                              .groups = printer->groups},
                      add_piece, &text);
    add_byte(&output, ',');
    add_json_member(&output, "replacement", text.data, text.length);
    bytes_free(&text);
}

static int put_match(const trawl_match *match, void *user) {
    struct printer *printer = user;
    const struct query *query = printer->query;
    const struct record *record = printer->record;
    bytes_add(&output, ",", printer->is_past_first);
    put_number("{\"pattern\":", match->pattern + UINT64_C(1));
    if (query->options->has_rules) {
        const char *name = rule_at(&query->patterns->rules, match->pattern)->name;
        add_byte(&output, ',');
        add_json_member(&output, "rule", name, strlen(name));
    }
    put_number(",\"start\":", match->start);
    put_number(",\"end\":", match->end);
    put_number(",\"distance\":", match->distance);
    if (query->options->replacement != NULL) {
        put_replacement(printer, match);
    }
    if (!printer->is_past_first && record->fields_length > 0 && !query->options->is_multiline) {
        bytes_add(&output, record_fields(record), record->fields_length);
    } else {
        add_field_members(&output, (struct fields){.layout = query->layouts[match->pattern],
                                                   .text = record_text(record),
                                                   .groups = printer->groups});
    }
    add_byte(&output, '}');
    output_pace();
    printer->is_past_first = true;
    return output_has_failed();
}

trawl_status print_json(const struct query *query, const char *name, const struct record *record,
                        trawl_span *groups) {
    add_byte(&output, '{');
    add_json_member(&output, "path", name, strlen(name));
    put_number(",\"line\":", record->line);
    put_number(",\"offset\":", record->offset);
    add_byte(&output, ',');
    add_json_member(&output, "text", record_text(record), record->length);
    add_string(&output, ",\"matches\":[");
    struct printer printer = {.query = query, .record = record, .groups = groups};
    const trawl_status status =
        record_each_match(query, record,
                          (struct match_sink){.on_match = put_match,
                                              .user = &printer,
                                              .groups = groups,
                                              .group_count = query->most_groups});
    add_string(&output, "]}\n");
    output_pace();
    return status;
}
