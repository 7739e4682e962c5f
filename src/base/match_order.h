/* Puts matches in the order in which they are reported. */
#ifndef TRAWL_BASE_MATCH_ORDER_H
#define TRAWL_BASE_MATCH_ORDER_H

#include "base/buffer.h"
#include "base/engine.h"

/* GOAL_ALL sorts by end and pattern, and the leftmost goals by start with the winner first. Returns
 * false when `spare` cannot grow. */
bool sort_matches(struct buffer *matches, struct buffer *spare, struct arena *arena,
                  enum goal goal);

#endif
