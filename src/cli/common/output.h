/* Standard output, which one thread at a time adds to, and a status line on standard error. */
#ifndef TRAWL_CLI_COMMON_OUTPUT_H
#define TRAWL_CLI_COMMON_OUTPUT_H

#include "cli/common/memory.h"

#include <stdbool.h>

/* What has yet to be written. */
extern struct bytes output;

void output_flush(void);

enum { WORTH_A_WRITE = 64 << 10 };

/* Adds a text, and paces. A long one is written from where it lies. */
void output_add(const char *text, size_t length);

/* Flushes once there is enough. */
static inline void output_pace(void) {
    if (output.length >= WORTH_A_WRITE) {
        output_flush();
    }
}

/* Whether a write has failed, after which working on is of no use. */
bool output_has_failed(void);

/* Returns the errno of the first write that failed, or 0. */
int output_close(void);

/* Replaces the line at the foot of the terminal. It is wiped before anything else is printed. */
void output_set_status_line(const char *text);

#endif
