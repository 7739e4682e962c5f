/* Takes a file's next piece through the search. */
#ifndef TRAWL_CLI_SCANNER_RUN_FILE_SEARCH_H
#define TRAWL_CLI_SCANNER_RUN_FILE_SEARCH_H

#include "cli/scanner/files/file.h"
#include "cli/scanner/search/searcher.h"

/* The next block of a file without spans. Its notes go to the findings. */
struct block read_block(struct file *file, struct searcher *searcher, struct findings *findings);

/* The findings are empty. Threads may search spans of one file at once, unless it is mapped. */
void search_span(struct file *file, uint64_t from, struct searcher *searcher,
                 struct findings *findings);

#endif
