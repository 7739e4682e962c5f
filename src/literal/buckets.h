/* Builds the tables of the shift-or filter for many patterns. */
#ifndef TRAWL_LITERAL_BUCKETS_H
#define TRAWL_LITERAL_BUCKETS_H

#include "base/arena.h"
#include "dispatch/tier.h"
#include "literal/members.h"

/* Chooses each member's window and bucket. `tables` must be zeroed. Returns false when out of
 * memory. */
bool buckets_build(struct bucket_tables *tables, struct arena *arena, struct members *members,
                   enum lookup_form lookup, size_t bank_count);

#endif
