/* Messages on standard error, and the exit statuses that grep has made customary. */
#ifndef TRAWL_CLI_COMMON_REPORT_H
#define TRAWL_CLI_COMMON_REPORT_H

#include <stdbool.h>

enum exit_status { EXIT_SELECTED = 0, EXIT_NONE_SELECTED = 1, EXIT_TROUBLE = 2 };

extern const char *command_name;

/* Prints one line after the command's name. Returns false, for callers that fail with it. */
__attribute__((format(printf, 1, 2))) bool complain(const char *format, ...);

/* Set by -s. */
extern bool hints_are_silenced;

/* As complain, for what is probably a slip. It changes neither the output nor the exit status. */
__attribute__((format(printf, 1, 2))) void hint(const char *format, ...);

/* Closes the output. Complains and returns false if anything could not be written. */
bool finish_output(void);

#endif
