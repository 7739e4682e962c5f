#include "regex/automata/automata.h"

static void note_starters(uint64_t *starters, size_t words, size_t id, const struct node *root) {
    const uint64_t bit = UINT64_C(1) << id % 64;
    const bool may_be_empty = root->facts.shortest == 0;
    struct byte_set first = may_be_empty ? ALL_BYTES : first_bytes_of(root);
    for (unsigned byte; (byte = byte_set_take(&first)) != NO_BYTE;) {
        starters[byte * words + id / 64] |= bit;
    }
    starters[NO_BYTE * words + id / 64] |= may_be_empty ? bit : 0;
}

/* Most ways lead forward, so a pass or two from the back finds all. NULL when out of memory. */
static const bool *find_last_places(struct arena *arena, const struct program *program) {
    bool *may_end = arena_carve(arena, (program->length + 1) * sizeof *may_end);
    for (bool has_changed = may_end != NULL; has_changed;) {
        has_changed = false;
        for (uint32_t pc = (uint32_t)program->length; pc-- > 0;) {
            const struct instruction own = program->code[pc];
            const bool may = own.op == OP_MATCH ||
                             (has_target(own) && may_end[target_of(pc, own)]) ||
                             (!takes_input(own) && own.op != OP_JUMP && may_end[pc + 1]);
            has_changed |= may != may_end[pc];
            may_end[pc] = may;
        }
    }
    return may_end;
}

static const void *build_forward(struct arena *arena, const void *source) {
    const struct automata *automata = source;
    const size_t words = (automata->count + 63) / 64;
    struct forward *forward = arena_carve(arena, sizeof *forward);
    uint64_t *starters = arena_allocate(arena, (NO_BYTE + 1) * words, sizeof *starters);
    const struct program *program = compile_trees(arena, automata->trees, automata->count, FORWARD);
    const bool *may_end = program != NULL ? find_last_places(arena, program) : NULL;
    if (forward == NULL || starters == NULL || may_end == NULL) {
        return NULL;
    }
    for (size_t id = 0; id < automata->count; id++) {
        if (automata->trees[id].root != NULL) {
            note_starters(starters, words, id, automata->trees[id].root);
        }
    }
    *forward = (struct forward){
        .program = program, .starters = starters, .starter_words = words, .may_end = may_end};
    alphabet_build(&forward->alphabet, program, automata->unit);
    return forward;
}

static const void *build_reverse(struct arena *arena, const void *source) {
    const struct automata *automata = source;
    return compile_trees(arena, automata->trees, automata->count, BACKWARD);
}

static const void *build_reverse_lead(struct arena *arena, const void *source) {
    const struct automata *automata = source;
    return compile_trees(arena, automata->through_needles, automata->count, BACKWARD);
}

const struct forward *automata_forward(const struct automata *automata) {
    return lazy_get(&automata->programs[PROGRAM_FORWARD], automata->heap, build_forward, automata);
}

const struct program *automata_program(const struct automata *automata, enum program_kind kind) {
    if (kind == PROGRAM_FORWARD) {
        const struct forward *forward = automata_forward(automata);
        return forward != NULL ? forward->program : NULL;
    }
    kind = automata->through_needles != NULL ? kind : PROGRAM_REVERSE;
    return lazy_get(&automata->programs[kind], automata->heap,
                    kind == PROGRAM_REVERSE ? build_reverse : build_reverse_lead, automata);
}

void automata_release(const struct automata *automata) {
    for (size_t kind = 0; kind < PROGRAM_KINDS; kind++) {
        lazy_free(&automata->programs[kind]);
    }
}
