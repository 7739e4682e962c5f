/* --best: finds the fewest errors that select a line, by quiet searches. */
#ifndef TRAWL_CLI_SCANNER_RUN_BEST_H
#define TRAWL_CLI_SCANNER_RUN_BEST_H

#include "cli/scanner/request/patterns.h"

/* Sets the options' errors. `copies` gets, for each operand, a file that holds what it gave if it
 * can be read only once, and else -1. Complains and returns false on failure. */
bool find_fewest_errors(struct options *options, const struct pattern_list *patterns, int *copies);

#endif
