/* What is left of some blocks once they are searched: the lines that may be printed.
 *
 * Any thread can make one with no knowledge of the blocks before. So it keeps its first and last
 * lines where they might be context, and numbers lines from its own start. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_FINDINGS_H
#define TRAWL_CLI_SCANNER_SEARCH_FINDINGS_H

#include "cli/input/source.h"

#include <stdlib.h>
#include <trawl/trawl.h>

/* Its matches follow it, then its text, and then its first match's fields as they are printed. */
struct record {
    uint64_t offset;
    uint64_t line;
    size_t length; /* without the newline */
    size_t fields_length;
    size_t match_count : sizeof(size_t) * 8 - 1;
    size_t is_selected : 1;
};

struct findings {
    struct bytes records;
    bool are_spelt; /* those bytes are no records, but the output itself: see plain.h */
    uint64_t lines; /* newlines, if they are counted */
    uint64_t bytes;
    uint64_t selected;
    bool is_binary;
    uint64_t selected_as_text; /* before it turned binary; those after have no records */
    bool is_not_utf8;
    struct notes notes; /* to be told after its lines */
    bool is_fatal;      /* the error is not the file's, and ends the search */
};

static inline const trawl_match *record_matches(const struct record *record) {
    return (const trawl_match *)(record + 1);
}

static inline const char *record_text(const struct record *record) {
    return (const char *)(record_matches(record) + record->match_count);
}

static inline const char *record_fields(const struct record *record) {
    return record_text(record) + record->length;
}

static inline size_t record_size(const struct record *record) {
    return sizeof *record + record->match_count * sizeof(trawl_match) +
           (record->length + record->fields_length + 7) / 8 * 8;
}

static inline const struct record *record_at(const struct bytes *records, size_t offset) {
    return (const struct record *)(records->data + offset);
}

/* Empties them unread. */
static inline void findings_clear(struct findings *findings) {
    free(findings->notes.error);
    free(findings->notes.warning);
    struct bytes records = findings->records;
    records.length = 0;
    *findings = (struct findings){.records = records};
}

#endif
