#include "filter_timing.h"

enum { TRIAL_SHARE = 32 }; /* a lost trial may cost this fraction of the time until the next */

static bool is_trial(const struct filter_timing *timing) {
    return timing->batches > 0 && timing->batches >= timing->next_trial;
}

/* Never 0, even by a coarse clock. */
static double nanoseconds_since(struct timespec start) {
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    return (double)(now.tv_sec - start.tv_sec) * 1e9 + (double)(now.tv_nsec - start.tv_nsec + 1);
}

bool timing_begin_batch(struct filter_timing *timing) {
    clock_gettime(CLOCK_MONOTONIC, &timing->start);
    return is_trial(timing) ? !timing->is_filter_faster : timing->is_filter_faster;
}

void timing_end_batch(struct filter_timing *timing, size_t rows) {
    const double cost = nanoseconds_since(timing->start) / (double)rows;
    const bool was_trial = is_trial(timing);
    timing->batches++;
    if (!was_trial) {
        timing->faster_cost = cost;
    } else if (cost < timing->faster_cost) {
        timing->is_filter_faster = !timing->is_filter_faster;
        timing->faster_cost = cost;
        timing->next_trial = timing->batches + 1;
    } else {
        /* Early trials pay for building automata, so they put the next one off less. */
        const double wait = TRIAL_SHARE * cost / timing->faster_cost;
        timing->next_trial =
            timing->batches + (wait < (double)timing->batches ? (size_t)wait : timing->batches);
    }
}
