/* Follows standard input, a FIFO or a device, up to its end. */
#ifndef TRAWL_CLI_SCANNER_FOLLOW_PIPE_H
#define TRAWL_CLI_SCANNER_FOLLOW_PIPE_H

#include "cli/scanner/follow/text_search.h"

/* Starts a task, which ends `followed`. */
void follow_pipe(struct followed *followed);

#endif
