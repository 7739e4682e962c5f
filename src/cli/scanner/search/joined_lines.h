/* Under --multiline, the lines that a chain of matches touches are selected as one. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_JOINED_LINES_H
#define TRAWL_CLI_SCANNER_SEARCH_JOINED_LINES_H

#include "cli/input/survey.h"
#include "cli/scanner/search/multiline.h"

struct joined_lines {
    size_t start, end; /* in the block, without the last newline */
    const char *matches;
    size_t match_count;
};

/* Moves past their matches. Returns false if the block has no more. */
bool next_joined_lines(const struct query *query, struct known_matches *matches, struct block block,
                       const struct line_index *index, struct joined_lines *lines);

#endif
