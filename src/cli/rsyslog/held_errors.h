/* Holds back what is written to standard error, from whatever part of the program.
 *
 * rsyslog gives a plugin one pipe for both of its outputs. A line on standard error would pass for
 * a reply, and from then on each message would get the tags of the one before it. */
#ifndef TRAWL_CLI_RSYSLOG_HELD_ERRORS_H
#define TRAWL_CLI_RSYSLOG_HELD_ERRORS_H

#include "cli/common/memory.h"

#include <stdbool.h>

/* Whether the input is a pipe, and both outputs are one other, as rsyslog arranges them. */
bool errors_pass_for_replies(void);

/* Does nothing if they are held already. */
void hold_errors(void);

/* Gives standard error back, and returns what was held, for the caller to free. */
struct bytes release_errors(void);

/* Writes them out after all. */
void tell_errors(struct bytes held);

/* The last line, without the command's name or a newline. The caller frees it. */
char *last_error(struct bytes held);

#endif
