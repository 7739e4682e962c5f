/* A plain Thompson simulation of one pattern's program. */
#ifndef TRAWL_REFERENCE_THOMPSON_H
#define TRAWL_REFERENCE_THOMPSON_H

#include "syntax/program.h"

#include <trawl/trawl.h>

struct thompson;

/* NULL when out of memory. */
struct thompson *thompson_new(struct arena *arena, const struct program *program);

/* In a leftmost mode, reports the first match that starts at `from` or later, if there is one.
 * Otherwise reports every end. Returns what the last report did, or 0. */
int thompson_search(struct thompson *thompson, uint32_t pattern, trawl_mode mode,
                    const uint8_t *text, size_t length, size_t from, trawl_on_match report,
                    void *user);

/* One group, in the most preferred way in which the pattern matches just that span. */
trawl_span thompson_group(struct thompson *thompson, const uint8_t *text, size_t length,
                          const trawl_match *match, size_t group);

#endif
