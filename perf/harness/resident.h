/* The bytes that this process has in memory, as Linux counts them. Elsewhere both calls give 0. */
#ifndef TRAWL_PERF_HARNESS_RESIDENT_H
#define TRAWL_PERF_HARNESS_RESIDENT_H

#include <stddef.h>

/* Gives back what is free, and returns what is left. */
size_t resident_restart_peak(void);

size_t resident_peak(void);

#endif
