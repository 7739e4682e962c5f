/* What edits mean for a program.
 *
 * An edit is of one unit: a character under TRAWL_UTF8, where an invalid byte is one too, and else
 * a byte. An instruction that takes input may be deleted, or take any unit by substitution, and a
 * unit may be inserted before any instruction. None of that holds where the instruction is exact.
 */
#ifndef TRAWL_SYNTAX_EDITS_H
#define TRAWL_SYNTAX_EDITS_H

#include "base/patterns.h"
#include "syntax/program.h"

/* These three return UNAFFORDABLE where there is no such edit. */
uint32_t deletion_cost(const struct program *program, const struct tolerance *tolerance,
                       struct instruction instruction);
uint32_t substitution_cost(const struct program *program, const struct tolerance *tolerance,
                           struct instruction instruction, uint8_t byte);

static inline uint32_t insertion_cost(const struct tolerance *tolerance,
                                      struct instruction instruction, uint8_t byte) {
    return instruction.is_exact        ? UNAFFORDABLE
           : tolerance->matrix != NULL ? tolerance->matrix->insertion[byte]
                                       : tolerance->insertion;
}

/* The most units in a match that goes round no loop. */
size_t rule_span(const struct program *program, const struct rule *rule,
                 const struct tolerance *tolerance);

/* The least errors that pay for deleting or replacing a whole match, whatever the text. `room` has
 * a place for each of the rule's instructions. */
uint32_t cost_of_anything(const struct program *program, const struct rule *rule,
                          const struct tolerance *tolerance, uint32_t *room);

#endif
