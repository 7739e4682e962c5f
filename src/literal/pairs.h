/* Builds the tables of the shift-or filter over pairs of bytes. */
#ifndef TRAWL_LITERAL_PAIRS_H
#define TRAWL_LITERAL_PAIRS_H

#include "base/arena.h"
#include "kernels/kernels.h"
#include "literal/members.h"

/* Chooses each member's window and bucket. NULL when out of memory. */
const struct pair_tables *pairs_build(struct arena *arena, struct members *members);

#endif
