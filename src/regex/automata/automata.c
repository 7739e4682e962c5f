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

static const void *build_forward(struct arena *arena, const void *source) {
    const struct automata *automata = source;
    const size_t words = (automata->count + 63) / 64;
    struct forward *forward = arena_carve(arena, sizeof *forward);
    uint64_t *starters = arena_allocate(arena, (NO_BYTE + 1) * words, sizeof *starters);
    const struct program *program = compile_trees(arena, automata->trees, automata->count, FORWARD);
    if (forward == NULL || starters == NULL || program == NULL) {
        return NULL;
    }
    for (size_t id = 0; id < automata->count; id++) {
        if (automata->trees[id].root != NULL) {
            note_starters(starters, words, id, automata->trees[id].root);
        }
    }
    *forward = (struct forward){.program = program, .starters = starters, .starter_words = words};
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
