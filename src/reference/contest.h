/* The reference for patterns that have a program. It searches a whole text for each pattern alone,
 * and then lets their matches compete as the mode says. */
#ifndef TRAWL_REFERENCE_CONTEST_H
#define TRAWL_REFERENCE_CONTEST_H

#include "base/arena.h"
#include "base/patterns.h"

struct contest;

/* NULL when out of memory. */
struct contest *contest_new(struct arena *arena, const struct patterns *patterns);

trawl_status contest_run(struct contest *contest, trawl_mode mode, const uint8_t *text,
                         size_t length, trawl_on_match on_match, void *user);

#endif
