#include "cli/scanner/output/progress.h"

#include "cli/common/output.h"

#include <inttypes.h>
#include <stdlib.h>
#include <time.h>

enum { BAR_WIDTH = 24, SWEEPER_WIDTH = 4 };

#define FIRST_SHOWN_AT 2.0
#define SHOWN_EVERY 0.1

double seconds_elapsed(void) {
    static struct timespec first;
    struct timespec now;
    clock_gettime(CLOCK_MONOTONIC, &now);
    if (first.tv_sec == 0 && first.tv_nsec == 0) {
        first = now;
    }
    return (double)(now.tv_sec - first.tv_sec) + (double)(now.tv_nsec - first.tv_nsec) / 1e9;
}

void progress_show(uint64_t done, uint64_t size, uint64_t files_before, uint64_t bytes_before) {
    static double next = FIRST_SHOWN_AT;
    const double now = seconds_elapsed();
    if (now < next) {
        return;
    }
    next = now + SHOWN_EVERY;
    const double share = done < size ? (double)done / (double)size : 1;
    const size_t sweeper = (size_t)(now / SHOWN_EVERY) % (BAR_WIDTH - SWEEPER_WIDTH + 1);
    char bar[BAR_WIDTH + 1] = "";
    memset(bar, '.', BAR_WIDTH);
    memset(bar + (size > 0 ? 0 : sweeper), '#',
           size > 0 ? (size_t)(share * BAR_WIDTH) : SWEEPER_WIDTH);
    char *percent = formatted(" %3.0f%% of", 100 * share);
    const double megabytes = (double)(bytes_before + done) / 1e6;
    char *line = formatted("[%s]%s file %" PRIu64 ", %.0f MB in all, %.0f MB/s", bar,
                           size > 0 ? percent : "", files_before + 1, megabytes, megabytes / now);
    output_set_status_line(line);
    free(line);
    free(percent);
}
