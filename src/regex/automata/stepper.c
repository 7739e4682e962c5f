#include "regex/automata/stepper.h"

bool stepper_init(struct stepper *stepper, struct arena *arena, const struct program *program) {
    *stepper = (struct stepper){
        .capacity = program->length,
        .marks = arena_allocate(arena, program->length, sizeof *stepper->marks),
        .stack = arena_allocate(arena, program->length, sizeof *stepper->stack),
        .next = arena_allocate(arena, most_threads(program), sizeof *stepper->next),
        .matched = arena_allocate(arena, program->rule_count, sizeof *stepper->matched),
        .match_starts = arena_allocate(arena, program->rule_count, sizeof *stepper->match_starts),
    };
    return stepper->marks && stepper->stack && stepper->next && stepper->matched &&
           stepper->match_starts;
}

void stepper_forget_marks(struct stepper *stepper) {
    stepper->matched_count = 0;
    if (++stepper->generation == 0) {
        memset(stepper->marks, 0, stepper->capacity * sizeof *stepper->marks);
        stepper->generation = 1;
    }
}

void stepper_begin(struct stepper *stepper, struct view view) {
    stepper->view = view;
    stepper->next_count = 0;
    stepper_forget_marks(stepper);
}

static bool set_look_passes_in_doubt(const struct view *view, struct instruction look) {
    const bool is_behind = (look.byte & LOOK_SET_BEHIND) != 0;
    const neighbour own = is_behind ? view->before : view->after;
    const bool is_known =
        (is_behind ? view->sides_before : view->sides_after) == 0 ||
        (neighbour_side(own) != SIDE_EDGE &&
         (neighbour_byte(own) <= LAST_ASCII || !is_wide_set(set_of(view->program, look))));
    return is_known ? look_passes(view->program, look, view->before, view->after)
                    : view->is_hopeful;
}

static NEVER_INLINE bool passes_in_doubt(const struct view *view, struct instruction look) {
    if (look.byte & LOOK_SET) {
        return set_look_passes_in_doubt(view, look);
    }
    const unsigned all_after =
        view->sides_after != 0 ? view->sides_after : 1U << neighbour_side(view->after);
    unsigned before =
        view->sides_before != 0 ? view->sides_before : 1U << neighbour_side(view->before);
    for (; before != 0; before &= before - 1) {
        for (unsigned after = all_after; after != 0; after &= after - 1) {
            if (look_holds(look.byte, (enum side)lowest_bit(before),
                           (enum side)lowest_bit(after)) == view->is_hopeful) {
                return view->is_hopeful;
            }
        }
    }
    return !view->is_hopeful;
}

/* Follows the preferred way from `pc`, and stacks the others. Returns the stack's new depth. */
static inline size_t follow_one_way(struct stepper *stepper, uint32_t pc, uint64_t start,
                                    size_t depth) {
    const struct view *view = &stepper->view;
    const struct instruction *code = view->program->code;
    while (stepper->marks[pc] != stepper->generation) {
        stepper->marks[pc] = stepper->generation;
        const struct instruction instruction = code[pc];
        if (takes_input(instruction)) {
            uint32_t taken = (uint32_t)bytes_taken(view->program, instruction, view->symbol);
            if (taken > 0) {
                stepper->next[stepper->next_count++] =
                    (struct thread){start, (pc + 1) | (taken - 1) << WAIT_SHIFT};
            }
            break;
        }
        if (instruction.op == OP_MATCH) {
            stepper->matched[stepper->matched_count++] = (uint32_t)instruction.argument;
            stepper->match_starts[instruction.argument] = start;
            return view->stops_at_match ? 0 : depth;
        }
        if (instruction.op == OP_LOOK &&
            !((view->sides_before | view->sides_after) == 0
                  ? look_passes(view->program, instruction, view->before, view->after)
                  : passes_in_doubt(view, instruction))) {
            break;
        }
        if (instruction.op == OP_PREFER_NEXT) {
            stepper->stack[depth++] = target_of(pc, instruction);
        } else if (instruction.op == OP_PREFER_TARGET) {
            stepper->stack[depth++] = pc + 1;
        }
        bool jumps = instruction.op == OP_PREFER_TARGET || instruction.op == OP_JUMP;
        pc = jumps ? target_of(pc, instruction) : pc + 1;
    }
    return depth;
}

void stepper_follow(struct stepper *stepper, struct thread thread) {
    if (thread.place >> WAIT_SHIFT != 0) {
        thread.place -= 1U << WAIT_SHIFT;
        stepper->next[stepper->next_count++] = thread;
        return;
    }
    stepper->stack[0] = thread.place;
    for (size_t depth = 1; depth > 0;) {
        depth = follow_one_way(stepper, stepper->stack[depth - 1], thread.start, depth - 1);
    }
}
