/* Builds the tables of the hashing filter. */
#ifndef TRAWL_LITERAL_GRAMS_H
#define TRAWL_LITERAL_GRAMS_H

#include "base/arena.h"
#include "kernels/kernels.h"
#include "literal/members.h"

/* Chooses each member's window, of length + stride - 1 bytes, and puts its grams in the filter.
 * No member may be shorter than that. Returns false when out of memory. */
bool grams_build(struct gram_tables *tables, struct arena *arena, struct members *members,
                 size_t length, size_t stride, uint64_t seed);

/* Sets the hash's factors, as building does. */
void grams_seed(struct gram_tables *tables, uint64_t seed);

#endif
