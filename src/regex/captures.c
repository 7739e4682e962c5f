/* Captures, by backtracking while that is cheap, and else by an NFA whose threads carry slots. */
#include "regex/scratch.h"

enum { STEPS_PER_BYTE = 16, FREE_STEPS = 256, UNDO = 1 << 30 };

/* Each thread is a place, as in the stepper, and then its slots. */
struct simulation {
    const struct program *program;
    struct stepper *stepper; /* for its marks and its view of the text */
    size_t slot_count;
    uint64_t *threads, *next, *slots;
    size_t count, next_count;
    uint64_t *stack; /* pairs: a place or UNDO and a slot, and then the slot's old value */
};

static void keep_thread(struct simulation *simulation, uint64_t place) {
    uint64_t *thread = simulation->next + simulation->next_count++ * (1 + simulation->slot_count);
    thread[0] = place;
    memcpy(thread + 1, simulation->slots, simulation->slot_count * sizeof *thread);
}

/* Returns true, with its slots in `slots`, if the thread can match here and `may_end`. */
static bool follow(struct simulation *simulation, uint32_t place, size_t at, bool may_end) {
    struct stepper *stepper = simulation->stepper;
    uint64_t(*stack)[2] = (uint64_t(*)[2])simulation->stack;
    stack[0][0] = place;
    for (size_t depth = 1; depth > 0;) {
        const uint32_t pc = (uint32_t)stack[--depth][0];
        if (pc & UNDO) {
            simulation->slots[pc - UNDO] = stack[depth][1];
            continue;
        }
        if (stepper->marks[pc] == stepper->generation) {
            continue;
        }
        stepper->marks[pc] = stepper->generation;
        const struct instruction instruction = program_code(simulation->program)[pc];
        const size_t slot = (size_t)instruction.argument;
        if (takes_input(instruction)) {
            size_t taken = bytes_taken(simulation->program, instruction, stepper->symbol);
            if (taken > 0) {
                keep_thread(simulation, (pc + 1) | (taken - 1) << WAIT_SHIFT);
            }
        } else if (instruction.op == OP_MATCH) {
            if (may_end) {
                return true;
            }
        } else if (has_target(instruction)) {
            const uint32_t ways[] = {pc + 1, target_of(pc, instruction)};
            stack[depth][0] = ways[instruction.op == OP_PREFER_NEXT];
            depth += instruction.op != OP_JUMP;
            stack[depth++][0] = ways[instruction.op != OP_PREFER_NEXT];
        } else if (instruction.op == OP_SAVE && slot < simulation->slot_count) {
            stack[depth][0] = UNDO + slot;
            stack[depth++][1] = simulation->slots[slot];
            simulation->slots[slot] = at;
            stack[depth++][0] = pc + 1;
        } else if (instruction.op == OP_SAVE ||
                   look_holds(instruction.byte, stepper->before, stepper->after)) {
            stack[depth++][0] = pc + 1;
        }
    }
    return false;
}

static bool simulate(struct simulation *simulation, const uint8_t *text, size_t length,
                     const trawl_match *match) {
    const size_t width = 1 + simulation->slot_count;
    memset(simulation->slots, 0xFF, simulation->slot_count * sizeof *simulation->slots);
    keep_thread(simulation, rule_at(simulation->program, match->pattern)->entry);
    for (size_t at = (size_t)match->start; at <= match->end; at++) {
        uint64_t *spent = simulation->threads;
        simulation->threads = simulation->next;
        simulation->count = simulation->next_count;
        simulation->next = spent;
        simulation->next_count = 0;
        stepper_begin(simulation->stepper, side_before(text, length, at, false),
                      symbol_at(text, length, at, false), false);
        for (size_t i = 0; i < simulation->count; i++) {
            const uint64_t *thread = simulation->threads + i * width;
            memcpy(simulation->slots, thread + 1, simulation->slot_count * sizeof *thread);
            if (thread[0] >> WAIT_SHIFT != 0) {
                keep_thread(simulation, thread[0] - (1U << WAIT_SHIFT));
            } else if (follow(simulation, (uint32_t)thread[0], at, at == match->end)) {
                return true;
            }
        }
    }
    return false;
}

static trawl_status capture_by_nfa(struct scratch *scratch, const uint8_t *text, size_t length,
                                   const trawl_match *match, trawl_span *groups, size_t count) {
    const struct program *program = scratch->stepper.program;
    const struct rule *rule = rule_at(program, match->pattern);
    const size_t size = rule->end - rule->entry + 1;
    const size_t list_words = size * (1 + 2 * count);
    struct buffer *memory = &scratch->slot_memory;
    if (!buffer_reserve(memory, &scratch->item->arena,
                        2 * (list_words + size + count) * sizeof(uint64_t))) {
        return TRAWL_ERROR_MEMORY;
    }
    uint64_t *words = memory->data;
    struct simulation simulation = {
        .program = program,
        .stepper = &scratch->stepper,
        .slot_count = 2 * count,
        .threads = words,
        .next = words + list_words,
        .stack = words + 2 * list_words,
        .slots = words + 2 * (list_words + size),
    };
    if (!simulate(&simulation, text, length, match)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    for (size_t slot = 0; slot < 2 * count; slot++) {
        *slot_at(groups, slot) = simulation.slots[slot];
    }
    return TRAWL_OK;
}

trawl_status regex_captures(const struct regex *regex, const uint8_t *text, size_t length,
                            const trawl_match *match, trawl_span *groups, size_t count) {
    count = min_size(count, 1 + rule_at(regex->program, match->pattern)->group_count);
    struct attempt attempt = {text,
                              length,
                              false,
                              (size_t)match->end,
                              groups,
                              count,
                              FREE_STEPS + STEPS_PER_BYTE * (size_t)(match->end - match->start),
                              false};
    enum verdict verdict = regex->plan.backtracks ? backtrack(&regex->backtracker, &attempt,
                                                              match->pattern, (size_t)match->start)
                                                  : ATTEMPT_GAVE_UP;
    if (verdict != ATTEMPT_GAVE_UP) {
        return verdict == ATTEMPT_MATCHED ? TRAWL_OK : TRAWL_ERROR_ARGUMENT;
    }
    struct scratch *scratch = scratch_borrow(regex);
    if (scratch == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    trawl_status status = capture_by_nfa(scratch, text, length, match, groups, count);
    pool_return(scratch->item);
    return status;
}

enum verdict regex_try_find(const struct regex *regex, const uint8_t *text, size_t length,
                            trawl_match *match, trawl_span *groups, size_t count) {
    if (!regex->plan.backtracks) {
        return ATTEMPT_GAVE_UP;
    }
    /* The budget is small, since in a long text the guards find a match sooner. */
    struct attempt attempt = {text, length, false, ANY_END, groups, count, FREE_STEPS, false};
    size_t start = 0;
    enum verdict verdict = backtrack_among(&regex->backtracker, &attempt, 0, &start, length + 1);
    if (verdict == ATTEMPT_MATCHED) {
        *match = (trawl_match){start, attempt.end, 0, 0};
    }
    return verdict;
}
