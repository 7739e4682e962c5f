#include "cli/scanner/search/record.h"

#include "cli/scanner/output/json.h"

#include <stdlib.h>

struct recorder recorder_new(const struct query *query) {
    return (struct recorder){query, allocate(query->most_groups, sizeof(trawl_span))};
}

void recorder_free(struct recorder *recorder) {
    free(recorder->groups);
}

static int add_match(const trawl_match *match, void *records) {
    bytes_add(records, match, sizeof *match);
    return 0;
}

/* Leaves the match's groups in the recorder. */
static trawl_status add_rule_match(const struct recorder *recorder, const char *text, size_t length,
                                   struct bytes *records) {
    const struct query *query = recorder->query;
    trawl_match match;
    const trawl_status status =
        trawl_classify(query->matcher, text, length, &match, recorder->groups, query->most_groups);
    if (status == TRAWL_OK && match.start != TRAWL_UNSET) {
        if (query->options->output == OUTPUT_PATTERN_COUNTS) {
            match.end = 1; /* the line is the rule's one hit */
        }
        add_match(&match, records);
    }
    return status;
}

static trawl_status add_matches(const struct query *query, const char *text, size_t length,
                                struct bytes *records) {
    if (!query->restarts_words) {
        return trawl_scan(query->matcher, text, length, add_match, records);
    }
    for (trawl_match match = {0};;) {
        const size_t from = (size_t)match.end;
        const trawl_status status =
            trawl_find(query->matcher, text + from, length - from, &match, NULL, 0);
        if (status != TRAWL_OK || match.start == TRAWL_UNSET) {
            return status;
        }
        match.start += from;
        match.end += from;
        add_match(&match, records);
    }
}

static trawl_status add_fields(const struct recorder *recorder, trawl_match match, const char *text,
                               size_t length, struct bytes *records) {
    const struct query *query = recorder->query;
    const struct fields fields = {
        .layout = query->layouts[match.pattern], .text = text, .groups = recorder->groups};
    const trawl_status status = query->options->has_rules || fields.layout == NULL
                                    ? TRAWL_OK
                                    : trawl_captures(query->matcher, text, length, &match,
                                                     recorder->groups, fields.layout->group_count);
    if (status == TRAWL_OK) {
        (query->options->output == OUTPUT_JSON ? add_field_members : add_plain_fields)(records,
                                                                                       fields);
    }
    return status;
}

/* Leaves room for the record's head, and returns where that is. */
static size_t begin_record(struct bytes *records) {
    bytes_room(records, sizeof(struct record));
    records->length += sizeof(struct record);
    return records->length - sizeof(struct record);
}

static void end_matches(struct record *record, size_t head, const struct bytes *records) {
    record->match_count =
        (records->length - head - sizeof *record) / sizeof(trawl_match) & SIZE_MAX / 2;
}

static void end_record(const struct record *record, size_t head, struct bytes *records) {
    bytes_room(records, sizeof(uint64_t)); /* for the padding */
    memcpy(records->data + head, record, sizeof *record);
    records->length = head + record_size(record);
}

trawl_status add_record(const struct recorder *recorder, struct record record, const char *line,
                        bool has_matches, struct bytes *records) {
    const struct query *query = recorder->query;
    const size_t length = without_return(query->options, line, record.length);
    const size_t head = begin_record(records);
    trawl_status status = !has_matches ? TRAWL_OK
                          : query->options->has_rules
                              ? add_rule_match(recorder, line, length, records)
                              : add_matches(query, line, length, records);
    end_matches(&record, head, records);
    if (query->options->output == OUTPUT_PATTERN_COUNTS) {
        record.length = 0;
    }
    bytes_add(records, line, record.length);
    if (status == TRAWL_OK && record.match_count > 0 && query->layouts != NULL) {
        const size_t start = records->length;
        status =
            add_fields(recorder, *record_matches(record_at(records, head)), line, length, records);
        record.fields_length = records->length - start;
    }
    end_record(&record, head, records);
    return status;
}

void add_hits_record(struct record record, const struct line_hits *hits, struct bytes *records) {
    const size_t head = begin_record(records);
    for (size_t i = 0; i < hits->hitter_count; i++) {
        const uint32_t pattern = hits->hitters[i];
        add_match(&(trawl_match){.end = hits->counts[pattern], .pattern = pattern}, records);
    }
    end_matches(&record, head, records);
    record.length = 0;
    end_record(&record, head, records);
}
