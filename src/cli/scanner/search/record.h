/* Makes a line's record: finds its matches, and spells out the fields of the first.
 *
 * Most lines have one match, whose fields are most of the work, so that is done here, by the thread
 * that searches. The fields of further matches wait until they are printed, and take no memory. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_RECORD_H
#define TRAWL_CLI_SCANNER_SEARCH_RECORD_H

#include "cli/scanner/search/findings.h"
#include "cli/scanner/search/line_hits.h"

/* Each thread has its own. */
struct recorder {
    const struct query *query;
    trawl_span *groups;
};

struct recorder recorder_new(const struct query *query);
void recorder_free(struct recorder *recorder);

/* Adds the record, whose place and length are set. `has_matches` is false if the line has none, or
 * the output needs none. After an error some may be missing. */
trawl_status add_record(const struct recorder *recorder, struct record record, const char *line,
                        bool has_matches, struct bytes *records);

/* For --count-patterns: no text, and a match for each pattern with hits, whose end is how many. */
void add_hits_record(struct record record, const struct line_hits *hits, struct bytes *records);

/* A line's length as patterns see it. */
static inline size_t without_return(const struct options *options, const char *line,
                                    size_t length) {
    return length - (!options->raw_bytes && length > 0 && line[length - 1] == '\r');
}

#endif
