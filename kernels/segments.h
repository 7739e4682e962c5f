/* Cuts a text into overlapping segments, so that an automaton can run on all of them at once.
 *
 * One run is a single chain of dependent steps, which leaves most of the CPU idle. A segment that
 * starts cold is wrong for at most `memory` bytes. The segment before it ends on those same bytes,
 * later in time, and so overwrites the wrong states. */
#ifndef TRAWL_KERNELS_SEGMENTS_H
#define TRAWL_KERNELS_SEGMENTS_H

#include "kernels/bytes.h"

#include <stdbool.h>

enum { SEGMENT_COUNT = 8 };

struct segments {
    ptrdiff_t first;   /* where the first segment starts */
    ptrdiff_t spacing; /* from one segment's start to the next's; negative when going backward */
    size_t steps;      /* that all segments take together; 0 if the text is too short to cut */
    size_t remainder;  /* that the last segment then takes alone */
};

static inline struct segments cut_segments(size_t length, size_t memory, bool backward) {
    size_t spacing = length < 2 * memory + 64 ? 0 : (length - memory) / SEGMENT_COUNT;
    size_t steps = spacing == 0 ? 0 : spacing + memory;
    return (struct segments){backward ? (ptrdiff_t)length - 1 : 0,
                             backward ? -(ptrdiff_t)spacing : (ptrdiff_t)spacing, steps,
                             length - steps - (SEGMENT_COUNT - 1) * spacing};
}

#endif
