/* Reading the rows of near_tables, in the same way on every tier. */
#ifndef TRAWL_KERNELS_NEAR_ROWS_H
#define TRAWL_KERNELS_NEAR_ROWS_H

#include "kernels/bytes.h"
#include "kernels/kernels.h"

static inline size_t near_groups(size_t length) {
    return (length + NEAR_GROUP - 1) / NEAR_GROUP;
}

/* A row's bit, counted through all the words. */
static inline size_t near_bit(const struct near_tables *tables, size_t row) {
    return tables->word_count * NEAR_WORD_ROWS - tables->rows + row;
}

/* The bits of a word that are rows. */
static inline uint32_t near_rows_in(const struct near_tables *tables, size_t word) {
    return word > 0 ? UINT32_MAX : UINT32_MAX << near_bit(tables, 0);
}

#endif
