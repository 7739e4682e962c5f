/* Sorting for use during a scan, where qsort will not do because it may allocate. */
#ifndef TRAWL_BASE_SORT_H
#define TRAWL_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

void sort_ascending(uint32_t *values, size_t count);

/* The same, and then drops repeats. Returns how many are left. */
size_t sort_distinct(uint32_t *values, size_t count);

/* For keys that come in a few ascending runs. `spare` has room for as many. Returns whichever of
 * the two then holds them in order. */
uint64_t *merge_runs_of_keys(uint64_t *keys, uint64_t *spare, size_t count);

#endif
