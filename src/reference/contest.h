/* The reference for patterns that have a tree. It searches a whole text for each pattern alone,
 * and then lets their matches compete as the mode says. */
#ifndef TRAWL_REFERENCE_CONTEST_H
#define TRAWL_REFERENCE_CONTEST_H

#include "base/arena.h"
#include "base/patterns.h"
#include "syntax/program.h"

struct contest;

/* NULL when out of memory. */
struct contest *contest_new(struct arena *arena, const struct patterns *patterns,
                            const struct program *program);

/* From now on, only this pattern takes part. */
void contest_narrow(struct contest *contest, uint32_t pattern);

/* Where the attempt began that gave the last leftmost match. Only \K starts a match elsewhere. */
size_t contest_attempt_start(const struct contest *contest);

/* For the matches whose attempts begin at `from` or later. */
trawl_status contest_run(struct contest *contest, trawl_mode mode, const uint8_t *text,
                         size_t length, size_t from, trawl_on_match on_match, void *user);

#endif
