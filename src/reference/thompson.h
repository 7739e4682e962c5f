/* A plain Thompson simulation of one pattern's program.
 *
 * At look-around or an atomic group, it runs another simulation over that scope's body. Where those
 * nest it remembers their outcomes, so its time is at worst quadratic in the text. */
#ifndef TRAWL_REFERENCE_THOMPSON_H
#define TRAWL_REFERENCE_THOMPSON_H

#include "syntax/program.h"

#include <trawl/trawl.h>

struct thompson;

/* NULL when out of memory. */
struct thompson *thompson_new(struct arena *arena, const struct program *program);

/* Sets the text for the calls below. */
void thompson_begin(struct thompson *thompson, const uint8_t *text, size_t length);

/* Whether memory has run out, so that what they gave means nothing. */
bool thompson_has_failed(const struct thompson *thompson);

/* In a leftmost mode, reports the first match that starts at `from` or later, if there is one.
 * Otherwise reports every end. It takes no notice of \K. Returns what the last report did, or 0. */
int thompson_search(struct thompson *thompson, uint32_t pattern, trawl_mode mode, size_t from,
                    trawl_on_match report, void *user);

/* One group, in the most preferred way in which the pattern matches just that span. Group 0 has
 * only a start, and only if that way passes \K. */
trawl_span thompson_group(struct thompson *thompson, const trawl_match *match, size_t group);

#endif
