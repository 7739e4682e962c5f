/* Follows a name through rotation. One task watches where it leads, and starts another for each
 * file that it finds there. So a late writer to the old file does not hold up the new one. */
#ifndef TRAWL_CLI_SCANNER_FOLLOW_NAME_H
#define TRAWL_CLI_SCANNER_FOLLOW_NAME_H

#include "cli/scanner/follow/text_search.h"

/* Starts a task, which ends `followed` once no more of it is wanted. If the name is for the
 * archives of a log that is followed too, `log_name` is that log's, and is else NULL. */
void follow_name(struct followed *followed, const char *log_name);

#endif
