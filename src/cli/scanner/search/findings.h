/* What is left of some blocks once they are searched: the lines that may be printed.
 *
 * Any thread can make one with no knowledge of the blocks before. So it keeps its first and last
 * lines where they might be context, and numbers lines from its own start. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_FINDINGS_H
#define TRAWL_CLI_SCANNER_SEARCH_FINDINGS_H

#include "cli/input/source.h"

#include <stdlib.h>
#include <trawl/trawl.h>

/* A line, or under --multiline the lines that some matches join. Its text follows it, then its
 * first match's fields as they are printed, and then its matches, each with its groups after it. */
struct record {
    uint64_t offset;
    uint64_t line;
    size_t length;         /* without the last newline */
    const char *lent_text; /* where a long text lies instead, or NULL */
    size_t fields_length;
    size_t match_count;
    uint32_t group_count; /* for each match */
    bool is_selected;
    bool is_scanned_again; /* for its matches, which were too many to hold, or need groups */
};

struct findings {
    struct bytes records;
    size_t spelt_length; /* that many of those bytes are the output itself: see plain.h */
    bool has_records;    /* after them, from a multiple of 8 */
    bool wants_block;    /* a record's text lies in the block that was just searched */
    struct bytes block;  /* which its owner has then handed over */
    uint64_t lines;      /* newlines, if they are counted */
    uint64_t bytes;
    uint64_t selected;
    bool is_binary;
    uint64_t selected_as_text; /* before it turned binary; those after have no records */
    bool has_hit;              /* in any line, selected or not */
    bool is_not_utf8, has_only_returns;
    struct notes notes; /* to be told after its lines */
    bool is_fatal;      /* the error is not the file's, and ends the search */
};

static inline size_t padded(size_t length) {
    return (length + 7) / 8 * 8;
}

static inline size_t size_of_match(size_t group_count) {
    return sizeof(trawl_match) + group_count * sizeof(trawl_span);
}

/* A byte for the last newline follows it, since a match may take that. */
static inline const char *record_text(const struct record *record) {
    return record->lent_text != NULL ? record->lent_text : (const char *)(record + 1);
}

static inline size_t held_text_length(const struct record *record) {
    return record->lent_text != NULL ? 0 : record->length + 1;
}

static inline const char *record_fields(const struct record *record) {
    return (const char *)(record + 1) + held_text_length(record);
}

static inline const trawl_match *record_match(const struct record *record, size_t index) {
    return (const trawl_match *)((const char *)(record + 1) +
                                 padded(held_text_length(record) + record->fields_length) +
                                 index * size_of_match(record->group_count));
}

static inline size_t record_size(const struct record *record) {
    return (size_t)((const char *)record_match(record, record->match_count) - (const char *)record);
}

static inline const struct record *record_at(const struct bytes *records, size_t offset) {
    return (const struct record *)(records->data + offset);
}

/* Empties them unread. */
static inline void findings_clear(struct findings *findings) {
    free(findings->notes.error);
    free(findings->notes.warning);
    bytes_free(&findings->block);
    struct bytes records = findings->records;
    records.length = 0;
    *findings = (struct findings){.records = records};
}

#endif
