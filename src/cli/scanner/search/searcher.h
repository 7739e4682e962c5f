/* Searches blocks, and adds what it finds to the findings. Each thread has its own. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_SEARCHER_H
#define TRAWL_CLI_SCANNER_SEARCH_SEARCHER_H

#include "cli/input/reader.h"
#include "cli/scanner/search/record.h"

struct searcher {
    const struct query *query;
    struct line_hits hits;
    struct recorder recorder;
    struct bytes room; /* for blocks */
    struct bytes copy; /* of one, without its returns */
};

struct searcher searcher_new(const struct query *query);
void searcher_free(struct searcher *searcher);

/* May change the block's text. */
void search_block(struct searcher *searcher, struct block block, struct findings *findings);

/* Whether the lines in findings are numbered. */
static inline bool numbers_lines(const struct options *options) {
    return options->output == OUTPUT_JSON ||
           (options->output <= OUTPUT_MATCHES &&
            (options->shows_line_number || options->group_separator != NULL ||
             options->before > 0 || options->after > 0));
}

static inline bool skips_holes(const struct options *options) {
    return !options->raw_bytes && options->binary_files != BINARY_AS_TEXT;
}

#endif
