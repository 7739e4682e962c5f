/* Warnings about the lines of one file. A slip that an editor made is on every line, so only the
 * first few of each kind are told, and a rare one is not lost among them. */
#ifndef TRAWL_CLI_RULES_WARNINGS_H
#define TRAWL_CLI_RULES_WARNINGS_H

#include <stddef.h>

enum { MOST_WARNING_KINDS = 24 };

/* Zeroed but for the file. */
struct warnings {
    const char *file;
    size_t counts[MOST_WARNING_KINDS];
};

/* The caller numbers its kinds from 0. */
__attribute__((format(printf, 4, 5))) void warn_of_line(struct warnings *warnings, unsigned kind,
                                                        size_t line, const char *format, ...);

/* Says how many were left out, if any were. */
void warnings_end(const struct warnings *warnings);

#endif
