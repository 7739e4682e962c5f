/* The scalar reference: what a match is, written for plainness. It takes a byte at a time, so that
 * a block and a stream are the same to it. */
#ifndef TRAWL_REFERENCE_REFERENCE_H
#define TRAWL_REFERENCE_REFERENCE_H

#include "base/arena.h"
#include "base/patterns.h"

struct reference;
struct reference_run;

/* These two return NULL when out of memory. */
const struct reference *reference_build(struct arena *arena, const struct patterns *patterns,
                                        trawl_mode mode);
struct reference_run *reference_open(const struct reference *reference, struct arena *arena,
                                     trawl_on_match on_match, void *user);

/* These three return TRAWL_OK or TRAWL_STOPPED. */
trawl_status reference_write(struct reference_run *run, const uint8_t *text, size_t length);
trawl_status reference_finish(struct reference_run *run);

/* As trawl_scan_lines, on a run that is not otherwise used. */
trawl_status reference_scan_lines(struct reference_run *run, const uint8_t *text, size_t length);

#endif
