/* The formula of a logical combination, such as `(1 & 2) | !3`, as steps in postfix order. */
#ifndef TRAWL_HS_FORMULA_H
#define TRAWL_HS_FORMULA_H

#include "hs/expression.h"
#include "hs/memory.h"

struct step {
    char symbol;      /* ! & or |, or 0 for an operand */
    uint32_t operand; /* an id as it is parsed, and then that id's slot */
};

/* Adds the steps to the array. */
bool formula_parse(const struct expression *expression, struct array *steps,
                   struct refusal *refusal);

static inline bool is_marked(const uint64_t *marks, uint32_t slot) {
    return marks[slot / 64] >> slot % 64 & 1;
}

/* An operand is true if its slot is marked. The stack has room for a value of each step. */
bool formula_holds(const struct step *steps, size_t count, const uint64_t *marks, bool *stack);

#endif
