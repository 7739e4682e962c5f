/* Gives the expressions of each id one slot, and checks what they must agree on. */
#ifndef TRAWL_HS_SLOTS_H
#define TRAWL_HS_SLOTS_H

#include "hs/program.h"

struct slots {
    const struct expression *expressions;
    size_t count;
    struct report *reports; /* by expression */
    struct slot_key *keys;  /* sorted by id */
    size_t slot_count;
};

/* They must be freed whatever the result. */
bool slots_assign(struct slots *slots, const struct expression *expressions, size_t count,
                  struct refusal *refusal);

/* Turns an operand from an id to its slot, and notes that in the reports. */
bool slots_take_operand(struct slots *slots, uint32_t *operand, struct refusal *refusal);

void slots_free(struct slots *slots);

#endif
