/* The ways to hand a text to a contender, and what is timed in each. */
#ifndef TRAWL_PERF_HARNESS_REGIME_H
#define TRAWL_PERF_HARNESS_REGIME_H

#include "harness/contender.h"

struct entrant {
    const struct contender *contender;
    const struct workload *workload;
    void *state;
};

struct lap {
    double seconds;
    size_t bytes, matches;
    size_t memory; /* only from with_peak_memory */
};

/* In seconds, on a clock that never goes back. */
double now(void);

typedef struct lap regime(const struct entrant *entrant);

/* These copy each 256 KiB into the cache, as a read would, and time only the scans of it. */
regime in_chunks;
regime lines_in_chunks; /* counts matching lines */
regime line_by_line;
regime extracting_by_line;
regime in_small_blocks; /* of 4 KiB */
regime in_packets;      /* of 1,460 bytes */
regime in_short_texts;  /* of 100 bytes */
regime in_small_writes; /* of 4 KiB, to one stream; Trawl only */

regime as_a_whole;
regime lines_as_a_whole; /* counts matching lines */
regime extracting_as_a_whole;
regime with_peak_memory; /* as a whole; the memory is 0 without Linux's /proc */
regime in_tenths;
regime in_pieces; /* of the workload's piece_bytes */

/* The source's text in one buffer, alone or after a stretch of the workload's own. The time for
 * that stretch is taken off. */
regime calm_alone;
regime calm_after_hostile;

/* Its bytes are those of the patterns. */
regime building;

#endif
