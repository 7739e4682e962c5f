/* Sorting for use during a scan, where qsort will not do because it may allocate. */
#ifndef TRAWL_BASE_SORT_H
#define TRAWL_BASE_SORT_H

#include <stddef.h>
#include <stdint.h>

void sort_ascending(uint32_t *values, size_t count);

#endif
