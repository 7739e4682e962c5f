/* edlib, with gaps at the text's ends free. It takes one pattern at a time, and lists only the ends
 * with the least distance, which is less work than listing all. */
#include "harness/contender.h"

#include <edlib.h>

struct edlib {
    const struct workload *workload;
};

static void *build(const struct contender *self, const struct workload *workload) {
    (void)self;
    struct edlib *edlib = allocate(1, sizeof *edlib);
    edlib->workload = workload;
    return edlib;
}

static size_t count(void *state, const uint8_t *text, size_t length) {
    const struct workload *workload = ((const struct edlib *)state)->workload;
    const EdlibAlignConfig config =
        edlibNewAlignConfig((int)workload->errors, EDLIB_MODE_HW, EDLIB_TASK_DISTANCE, NULL, 0);
    size_t ends = 0;
    for (struct pattern pattern = {0}; next_pattern(workload, &pattern);) {
        const EdlibAlignResult result = edlibAlign((const char *)pattern.bytes, (int)pattern.length,
                                                   (const char *)text, (int)length, config);
        ends += (size_t)result.numLocations;
        edlibFreeAlignResult(result);
    }
    return ends;
}

static void release(void *state) {
    (void)state;
}

const struct contender edlib_contender = {
    .name = "edlib", .build = build, .count = count, .release = release, .counts_otherwise = true};
