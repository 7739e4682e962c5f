#include "syntax/edits.h"

/* `costs` has an entry every `stride` places, for each byte that the pattern might have. */
static uint32_t cheapest_member(const struct program *program, struct instruction instruction,
                                const void *costs, size_t stride) {
    const bool is_set = instruction.op == OP_SET;
    uint32_t least = UNAFFORDABLE;
    for (size_t byte = is_set ? 0 : instruction.byte; byte <= (is_set ? 255U : instruction.byte);
         byte++) {
        if (!is_set || set_of(program, instruction)->has_byte[byte]) {
            least = lesser_cost(least, ((const unsigned *)costs)[byte * stride]);
        }
    }
    return least;
}

uint32_t deletion_cost(const struct program *program, const struct tolerance *tolerance,
                       struct instruction instruction) {
    if (instruction.is_exact) {
        return UNAFFORDABLE;
    }
    return tolerance->matrix != NULL
               ? cheapest_member(program, instruction, tolerance->matrix->deletion, 1)
               : tolerance->deletion;
}

uint32_t substitution_cost(const struct program *program, const struct tolerance *tolerance,
                           struct instruction instruction, uint8_t byte) {
    if (instruction.is_exact) {
        return UNAFFORDABLE;
    }
    if (tolerance->matrix == NULL) {
        return tolerance->substitution;
    }
    const char *column = (const char *)tolerance->matrix->substitution + byte * sizeof(unsigned);
    return cheapest_member(program, instruction, column, 256);
}

size_t rule_span(const struct program *program, const struct rule *rule,
                 const struct tolerance *tolerance) {
    size_t span = tolerance->most_errors / tolerance->insertion;
    for (size_t pc = rule->entry; pc < rule->end; pc++) {
        span += takes_input(program->code[pc]);
    }
    return span;
}

static uint32_t cost_to_pass(const struct program *program, const struct tolerance *tolerance,
                             struct instruction instruction) {
    uint32_t dearest = 0;
    for (size_t byte = 0; byte < (tolerance->matrix != NULL ? 256U : 1U); byte++) {
        dearest = (uint32_t)max_size(
            dearest, substitution_cost(program, tolerance, instruction, (uint8_t)byte));
    }
    return lesser_cost(dearest, deletion_cost(program, tolerance, instruction));
}

/* Going round a loop never helps, so one pass from the end will do. */
uint32_t cost_of_anything(const struct program *program, const struct rule *rule,
                          const struct tolerance *tolerance, uint32_t *room) {
    const struct instruction *code = program->code + rule->entry;
    uint32_t pc = rule->end - rule->entry - 1;
    for (room[pc] = 0; pc-- > 0;) {
        room[pc] = code[pc].op == OP_JUMP ? UNAFFORDABLE : room[pc + 1];
        if (takes_input(code[pc])) {
            room[pc] = capped_cost((uint64_t)room[pc] + cost_to_pass(program, tolerance, code[pc]));
        } else if (has_target(code[pc]) && code[pc].argument > 0) {
            room[pc] = lesser_cost(room[pc], room[target_of(pc, code[pc])]);
        }
    }
    return room[0];
}
