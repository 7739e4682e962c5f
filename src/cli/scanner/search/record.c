#include "cli/scanner/search/record.h"

#include "cli/scanner/search/field_members.h"

#include <stdlib.h>

enum { MOST_HELD_MATCHES = 256 };

struct recorder recorder_new(const struct query *query) {
    return (struct recorder){query, allocate(query->most_groups, sizeof(trawl_span))};
}

void recorder_free(struct recorder *recorder) {
    free(recorder->groups);
}

/* A record while it grows. */
struct draft {
    const struct recorder *recorder;
    struct record record;
    const char *text;
    struct bytes *records;
    size_t head;
};

static void pad(struct bytes *records) {
    bytes_room(records, sizeof(uint64_t));
    records->length = padded(records->length);
}

static struct draft begin_record(struct record record, const char *text,
                                 struct findings *findings) {
    struct bytes *records = &findings->records;
    findings->has_records = true;
    const size_t head = padded(records->length);
    bytes_room(records, sizeof(uint64_t) + sizeof record + held_text_length(&record));
    records->length = head + sizeof record;
    if (record.lent_text == NULL) {
        bytes_add(records, text, record.length);
        add_byte(records, '\n');
    }
    return (struct draft){.record = record, .text = text, .records = records, .head = head};
}

static void add_match(struct draft *draft, const trawl_match *match) {
    pad(draft->records);
    bytes_add(draft->records, match, sizeof *match);
    draft->record.match_count++;
}

static void end_record(const struct draft *draft) {
    pad(draft->records);
    memcpy(draft->records->data + draft->head, &draft->record, sizeof draft->record);
}

static void add_fields(struct draft *draft, const trawl_match *match) {
    const struct query *query = draft->recorder->query;
    const size_t start = draft->records->length;
    (query->options->output == OUTPUT_JSON ? add_field_members : add_plain_fields)(
        draft->records, (struct fields){.layout = query->layouts[match->pattern],
                                        .text = draft->text,
                                        .groups = draft->recorder->groups});
    draft->record.fields_length = draft->records->length - start;
}

static int take_match(const trawl_match *match, void *user) {
    struct draft *draft = user;
    const struct query *query = draft->recorder->query;
    if (draft->record.match_count == (query->most_groups > 0 ? 1 : MOST_HELD_MATCHES)) {
        return draft->record.is_scanned_again = true;
    }
    if (draft->record.match_count == 0 && query->layouts != NULL) {
        add_fields(draft, match);
    }
    add_match(draft, match);
    return 0;
}

static trawl_status add_matches(struct draft *draft) {
    const struct query *query = draft->recorder->query;
    const struct line line = line_of(query->options, draft->text, draft->record.length);
    trawl_span *groups = draft->recorder->groups;
    if (query->options->replacement != NULL) {
        draft->record.is_scanned_again = true;
        return TRAWL_OK;
    }
    if (!query->options->has_rules) {
        return finder_scan(&query->finder, line,
                           (struct match_sink){.on_match = take_match,
                                               .user = draft,
                                               .groups = groups,
                                               .group_count = query->most_groups});
    }
    trawl_match match;
    const trawl_status status =
        finder_classify(&query->finder, line, &match, groups, query->most_groups);
    if (status == TRAWL_OK && match.start != TRAWL_UNSET) {
        take_match(&match, draft);
    }
    return status;
}

trawl_status add_record(const struct recorder *recorder, struct record record, const char *line,
                        bool has_matches, struct findings *findings) {
    struct draft draft = begin_record(record, line, findings);
    draft.recorder = recorder;
    const trawl_status status = has_matches ? add_matches(&draft) : TRAWL_OK;
    end_record(&draft);
    return status;
}

static trawl_span cut_to_fit(const struct record *record, trawl_span span) {
    if (span.start == TRAWL_UNSET) {
        return span;
    }
    const uint64_t start = span.start > record->offset ? span.start - record->offset : 0;
    const uint64_t end = span.end > record->offset ? span.end - record->offset : 0;
    const uint64_t most = record->length + 1;
    return (trawl_span){start < most ? start : most, end < most ? end : most};
}

/* As a group in look-around may be. */
static bool is_beyond(const struct record *record, struct block block, trawl_span group) {
    return group.start != TRAWL_UNSET && group.start >= block.offset &&
           group.end <= block.offset + block.length &&
           (group.start < record->offset || group.end > record->offset + record->length + 1);
}

static const trawl_match *match_at(const char *matches, size_t index, size_t group_count) {
    return (const trawl_match *)(matches + index * size_of_match(group_count));
}

/* The texts of groups beyond the lines are kept after them, where fields would be. */
void add_record_of_matches(struct record record, struct block block, const char *matches,
                           struct findings *findings) {
    const size_t count = record.match_count;
    record.match_count = 0;
    struct draft draft =
        begin_record(record, block.text + (record.offset - block.offset), findings);
    for (size_t i = 0; i < count; i++) {
        const trawl_span *groups =
            (const trawl_span *)(match_at(matches, i, record.group_count) + 1);
        for (const trawl_span *group = groups; group < groups + record.group_count; group++) {
            if (is_beyond(&record, block, *group)) {
                const size_t length = (size_t)(group->end - group->start);
                bytes_add(draft.records, block.text + (group->start - block.offset), length);
                draft.record.fields_length += length;
            }
        }
    }
    uint64_t next_kept = held_text_length(&record);
    for (size_t i = 0; i < count; i++) {
        const trawl_match *known = match_at(matches, i, record.group_count);
        const trawl_span span = cut_to_fit(&record, (trawl_span){known->start, known->end});
        add_match(&draft, &(trawl_match){.start = span.start,
                                         .end = span.end,
                                         .pattern = known->pattern,
                                         .distance = known->distance});
        const trawl_span *groups = (const trawl_span *)(known + 1);
        for (const trawl_span *group = groups; group < groups + record.group_count; group++) {
            trawl_span place = cut_to_fit(&record, *group);
            if (is_beyond(&record, block, *group)) {
                place = (trawl_span){next_kept, next_kept + (group->end - group->start)};
                next_kept = place.end;
            }
            bytes_add(draft.records, &place, sizeof place);
        }
    }
    end_record(&draft);
}

static struct draft begin_count(struct record record, struct findings *findings) {
    return begin_record(
        (struct record){.offset = record.offset + record.length, .is_selected = true}, "",
        findings);
}

void add_record_of_hits(struct record record, const struct line_hits *hits,
                        struct findings *findings) {
    struct draft draft = begin_count(record, findings);
    for (size_t i = 0; i < hits->hitter_count; i++) {
        const uint32_t pattern = hits->hitters[i];
        add_match(&draft, &(trawl_match){.end = hits->counts[pattern], .pattern = pattern});
    }
    end_record(&draft);
}

void add_record_of_count(struct record record, trawl_match count, struct findings *findings) {
    struct draft draft = begin_count(record, findings);
    add_match(&draft, &count);
    end_record(&draft);
}

trawl_status record_each_match(const struct query *query, const struct record *record,
                               struct match_sink sink) {
    if (record->is_scanned_again) {
        return finder_scan(&query->finder,
                           line_of(query->options, record_text(record), record->length), sink);
    }
    for (size_t i = 0; i < record->match_count; i++) {
        const trawl_match *match = record_match(record, i);
        if (sink.group_count > 0 && record->group_count > 0) {
            memcpy(sink.groups, match + 1, sink.group_count * sizeof *sink.groups);
        }
        if (sink.on_match(match, sink.user)) {
            return TRAWL_STOPPED;
        }
    }
    return TRAWL_OK;
}
