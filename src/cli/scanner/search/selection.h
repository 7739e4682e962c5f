/* Selects the lines of a text, and keeps those that may be printed. Each thread has its own. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_SELECTION_H
#define TRAWL_CLI_SCANNER_SEARCH_SELECTION_H

#include "cli/scanner/search/joined_lines.h"
#include "cli/scanner/search/record.h"

#define UNKNOWN_LINES UINT64_MAX

/* Where the findings belong. */
struct origin {
    const char *shown_name; /* the file's, or NULL */
    uint64_t lines_before;  /* unknown while another thread is at work on them */
};

struct selector {
    const struct query *query;
    struct origin origin; /* its owner sets it */
    struct line_hits hits;
    struct recorder recorder;
    struct line_index index;
    struct bytes copy;            /* for scans of lines */
    struct known_matches matches; /* under --multiline, the block's; its owner sets them */
    bool may_lend;                /* its owner will hand over the block, if the findings want it */
};

struct selector selector_new(const struct query *query);
void selector_free(struct selector *selector);

/* A text's survey comes just before its selection. */
struct survey selector_survey(struct selector *selector, struct block block);
void select_lines(struct selector *selector, struct block block, struct survey survey,
                  struct findings *findings);

/* Whether the lines in findings are numbered. */
static inline bool numbers_lines(const struct options *options) {
    return options->output == OUTPUT_JSON ||
           (options->output <= OUTPUT_MATCHES &&
            (options->shows_line_number || options->group_separator != NULL ||
             options->before > 0 || options->after > 0));
}

#endif
