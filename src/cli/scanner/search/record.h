/* Makes a line's record: finds its matches, and spells out the fields of the first.
 *
 * Most lines have few matches, and the fields of the first are most of the work, so that is done
 * here, by the thread that searches. Any other line is scanned again as it is printed, so that its
 * matches take no memory. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_RECORD_H
#define TRAWL_CLI_SCANNER_SEARCH_RECORD_H

#include "cli/input/reader.h"
#include "cli/scanner/search/findings.h"
#include "cli/scanner/search/line_hits.h"

/* Each thread has its own. */
struct recorder {
    const struct query *query;
    trawl_span *groups;
};

struct recorder recorder_new(const struct query *query);
void recorder_free(struct recorder *recorder);

/* Each of these adds a record whose place, length and `lent_text` are set. */

/* `has_matches` is false if the line has none, or the output needs none. */
trawl_status add_record(const struct recorder *recorder, struct record record, const char *line,
                        bool has_matches, struct findings *findings);

/* Its matches are known, and count from the file's start. Its text lies in the block. */
void add_record_of_matches(struct record record, struct block block, const char *matches,
                           struct findings *findings);

/* For a count, there is no text, and the offset is that of the line's end. A match's end is how
 * many hits its pattern has: each pattern's, or else all in one. */
void add_record_of_hits(struct record record, const struct line_hits *hits,
                        struct findings *findings);
void add_record_of_count(struct record record, trawl_match count, struct findings *findings);

/* The sink's groups are filled unless the record has fields, and that one match. */
trawl_status record_each_match(const struct query *query, const struct record *record,
                               struct match_sink sink);

#endif
