/* A bar on standard error, for a search that takes a while. */
#ifndef TRAWL_CLI_SCANNER_OUTPUT_PROGRESS_H
#define TRAWL_CLI_SCANNER_OUTPUT_PROGRESS_H

#include <stdint.h>

/* Since the first call. */
double seconds_elapsed(void);

/* `size` is of the file being read, or 0 if it is unknown. The other two are of those before it. */
void progress_show(uint64_t done, uint64_t size, uint64_t files_before, uint64_t bytes_before);

#endif
