/* Rules out most rows of a column with one scan of many.
 *
 * A scan of one row is mostly set-up, and too short for the vector kernels. But rows lie end to
 * end, with nothing between them. So the pattern's FILTER variant, which has no assertions, is run
 * over a stretch of them. A row can match only if one of the filter's matches touches it.
 *
 * A filter of bounded length reports every end and no starts, which is twice as fast. */
#ifndef TRAWL_PYTHON_ROW_FILTER_H
#define TRAWL_PYTHON_ROW_FILTER_H

#include "column_input.h"
#include "variants.h"

/* Few enough to stay in the cache between passes. */
enum { BATCH_ROWS = 1024 };

struct candidate {
    uint32_t row;
    bool is_sure; /* to match */
    bool is_known_ascii;
    size_t from; /* no match starts earlier in the row */
};

struct candidates {
    struct candidate items[BATCH_ROWS];
    size_t count;
};

/* Each lists rows that are not null, in order. Neither needs the GIL. */
void list_every_row(const struct row *rows, size_t count, struct candidates *out);
trawl_status filter_rows(struct pattern *pattern, const struct row *rows, size_t count,
                         struct candidates *out);

#endif
