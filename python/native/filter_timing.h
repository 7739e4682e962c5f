/* Whether row_filter.h pays depends on the pattern and the text. So batches of rows are timed, most
 * of them go the faster way, and now and then one is a trial of the other. */
#ifndef TRAWL_PYTHON_FILTER_TIMING_H
#define TRAWL_PYTHON_FILTER_TIMING_H

#include "native.h"

#include <time.h>

/* It starts zeroed: the first batch is not filtered, and the second is a trial. */
struct filter_timing {
    bool is_filter_faster;
    double faster_cost; /* in nanoseconds for a row */
    size_t batches, next_trial;
    struct timespec start;
};

/* Returns whether to filter this batch. */
bool timing_begin_batch(struct filter_timing *timing);
void timing_end_batch(struct filter_timing *timing, size_t rows);

#endif
