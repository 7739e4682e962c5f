/* Text from files, made safe for a terminal. Control characters and bytes that are not UTF-8
 * become \xNN, so that a case's name cannot move the cursor or forge a row of the table. */
#ifndef TRAWL_PERF_SUITES_REBAR_PRINTABLE_H
#define TRAWL_PERF_SUITES_REBAR_PRINTABLE_H

#include <stddef.h>

/* Each returns a string that lasts as long as the program. */
const char *printable(const void *bytes, size_t length);
const char *printable_string(const char *string);

#endif
