/* Searches blocks, and adds what it finds to the findings. Each thread has its own. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_SEARCHER_H
#define TRAWL_CLI_SCANNER_SEARCH_SEARCHER_H

#include "cli/scanner/search/selection.h"

struct searcher {
    struct selector selector;
    struct bytes room; /* for blocks */
};

struct searcher searcher_new(const struct query *query);
void searcher_free(struct searcher *searcher);

/* The block lies in the searcher's room. Its text may be changed. */
void search_block(struct searcher *searcher, struct block block, struct findings *findings);

/* Leaves the text as it is. So it does nothing, and returns false, if a NUL calls for a change. */
bool search_unless_binary(struct searcher *searcher, struct block block, struct findings *findings);

#endif
