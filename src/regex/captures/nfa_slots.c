/* Groups by an NFA whose threads carry slots: slow, but linear for every regex and text.
 *
 * Threads times slots can be huge. But the way that matches does not depend on the slots, so where
 * they would not fit, they are found a few at a time, in a pass for each few. */
#include "regex/automata/stepper.h"
#include "regex/captures/attempt.h"

enum { UNDO = 1 << 30, FIRST_SLOT = 2, LEAST_SLOTS = 2 };

/* A place to go on from; or UNDO and a slot, with the value to put back. */
struct task {
    uint32_t pc;
    uint64_t value;
};

enum outcome { GOES_ON, MATCHED, TOO_LARGE, NO_MEMORY };

/* Each thread is a place, as in the stepper, and then its slots. */
struct simulation {
    const struct attempt *attempt;
    struct arena *arena;
    struct view view;
    size_t first_slot, slot_count; /* of this pass */
    size_t most_bytes;             /* of one list of threads */
    struct buffer threads, next;
    uint64_t *slots;
    struct task *stack;
    uint64_t *marks, generation;
};

static enum outcome keep_thread(struct simulation *simulation, uint64_t place) {
    struct buffer *next = &simulation->next;
    if (next->length > simulation->most_bytes && simulation->slot_count > LEAST_SLOTS) {
        return TOO_LARGE;
    }
    return buffer_append(next, simulation->arena, &place, sizeof place) &&
                   buffer_append(next, simulation->arena, simulation->slots,
                                 simulation->slot_count * sizeof place)
               ? GOES_ON
               : NO_MEMORY;
}

/* After a match, its slots are in `slots`. */
static enum outcome follow(struct simulation *simulation, uint32_t place, size_t at) {
    const struct view *view = &simulation->view;
    struct task *stack = simulation->stack;
    enum outcome outcome = GOES_ON;
    stack[0].pc = place;
    for (size_t depth = 1; depth > 0 && outcome == GOES_ON;) {
        const uint32_t pc = stack[--depth].pc;
        if (pc & UNDO) {
            simulation->slots[pc - UNDO] = stack[depth].value;
            continue;
        }
        if (simulation->marks[pc] == simulation->generation) {
            continue;
        }
        simulation->marks[pc] = simulation->generation;
        const struct instruction instruction = view->program->code[pc];
        const size_t slot = (size_t)instruction.argument - simulation->first_slot;
        if (takes_input(instruction)) {
            const size_t taken = bytes_taken(view->program, instruction, view->symbol);
            outcome =
                taken > 0 ? keep_thread(simulation, (pc + 1) | (taken - 1) << WAIT_SHIFT) : GOES_ON;
        } else if (instruction.op == OP_MATCH) {
            outcome = at == simulation->attempt->end ? MATCHED : GOES_ON;
        } else if (has_target(instruction)) {
            const uint32_t ways[] = {pc + 1, target_of(pc, instruction)};
            stack[depth].pc = ways[instruction.op == OP_PREFER_NEXT];
            depth += instruction.op != OP_JUMP;
            stack[depth++].pc = ways[instruction.op != OP_PREFER_NEXT];
        } else if (instruction.op == OP_SAVE && slot < simulation->slot_count) {
            stack[depth++] = (struct task){UNDO + (uint32_t)slot, simulation->slots[slot]};
            simulation->slots[slot] = at;
            stack[depth++].pc = pc + 1;
        } else if (instruction.op == OP_SAVE ||
                   look_passes(view->program, instruction, view->before, view->after)) {
            stack[depth++].pc = pc + 1;
        }
    }
    return outcome;
}

static enum outcome take_pass(struct simulation *simulation) {
    const struct attempt *attempt = simulation->attempt;
    const size_t width = 1 + simulation->slot_count;
    struct view *view = &simulation->view;
    memset(simulation->slots, 0xFF, simulation->slot_count * sizeof *simulation->slots);
    simulation->next.length = 0;
    enum outcome outcome = keep_thread(simulation, view->program->rules[0].entry);
    for (size_t at = attempt->start; at <= attempt->end && outcome == GOES_ON; at++) {
        const struct buffer spent = simulation->threads;
        simulation->threads = simulation->next;
        simulation->next = spent;
        simulation->next.length = 0;
        simulation->generation++;
        *view = view_at(view->program, attempt->text, attempt->length, at);
        const uint64_t *thread = simulation->threads.data;
        for (size_t left = simulation->threads.length / sizeof *thread;
             left > 0 && outcome == GOES_ON; left -= width, thread += width) {
            memcpy(simulation->slots, thread + 1, simulation->slot_count * sizeof *thread);
            outcome = thread[0] >> WAIT_SHIFT != 0
                          ? keep_thread(simulation, thread[0] - (1U << WAIT_SHIFT))
                          : follow(simulation, (uint32_t)thread[0], at);
        }
    }
    return outcome;
}

trawl_status match_by_nfa(const struct program *program, const struct attempt *attempt,
                          struct arena *arena, size_t most_bytes) {
    struct simulation simulation = {
        .attempt = attempt,
        .arena = arena,
        .view.program = program,
        .first_slot = FIRST_SLOT,
        .slot_count = attempt->slot_count - FIRST_SLOT,
        .most_bytes = most_bytes / 4, /* there are two lists, and each grows by doubling */
        .slots = arena_carve(arena, attempt->slot_count * sizeof *simulation.slots),
        .stack = arena_carve(arena, (program->length + 1) * sizeof *simulation.stack),
        .marks = arena_carve(arena, program->length * sizeof *simulation.marks),
    };
    if (simulation.slots == NULL || simulation.stack == NULL || simulation.marks == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    while (simulation.slot_count > 0) {
        const enum outcome outcome = take_pass(&simulation);
        if (outcome == TOO_LARGE) {
            simulation.slot_count = max_size(simulation.slot_count / 2, LEAST_SLOTS);
            continue;
        }
        if (outcome != MATCHED) {
            return outcome == NO_MEMORY ? TRAWL_ERROR_MEMORY : TRAWL_ERROR_ARGUMENT;
        }
        memcpy(attempt->slots + simulation.first_slot, simulation.slots,
               simulation.slot_count * sizeof *simulation.slots);
        simulation.first_slot += simulation.slot_count;
        simulation.slot_count =
            min_size(simulation.slot_count, attempt->slot_count - simulation.first_slot);
    }
    return TRAWL_OK;
}
