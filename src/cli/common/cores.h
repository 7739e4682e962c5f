/* How many threads can run at once. */
#ifndef TRAWL_CLI_COMMON_CORES_H
#define TRAWL_CLI_COMMON_CORES_H

#include <stdint.h>

/* The cores that the process may run on, or fewer under a container's quota. At least 1. */
uint64_t usable_cores(void);

/* The tightest CPU quota of the process's control groups, in cores rounded up, or UINT64_MAX.
 * `root` goes before /proc and /sys. */
uint64_t quota_in_cores(const char *root);

#endif
