/* The kernel of libtrawl-text: some rows of a table of distances, a bit for each cell. */
#ifndef TRAWL_KERNELS_TEXT_STRIP_H
#define TRAWL_KERNELS_TEXT_STRIP_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

/* `changes` has, for each column, how the row above the strip changes on entering it: -1, 0 or 1.
 * It gets the same for the strip's last row. Left of the first column, each row is one more than
 * the row above. The distance is Levenshtein's, or else indel, where no change is 0. */
typedef void advance_strip_kernel(const uint8_t *rows, size_t row_count, const uint8_t *columns,
                                  size_t column_count, int8_t *changes, bool substitutes);

advance_strip_kernel advance_strip_scalar, advance_strip_sse42, advance_strip_avx2,
    advance_strip_avx512, advance_strip_neon;

#endif
