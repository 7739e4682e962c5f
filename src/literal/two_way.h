/* Crochemore and Perrin's Two-Way search: linear time with no tables. */
#ifndef TRAWL_LITERAL_TWO_WAY_H
#define TRAWL_LITERAL_TWO_WAY_H

#include <stddef.h>
#include <stdint.h>

/* The first occurrence of a needle that is not empty, or NULL. */
const uint8_t *two_way_find(const uint8_t *text, size_t length, const uint8_t *needle,
                            size_t needle_length);

#endif
