#include "regex/irregular/irregular.h"

struct irregular *irregular_new(struct arena *arena, const struct regex *regex) {
    const size_t count = regex->automata.count;
    struct irregular *irregular =
        arena_carve(arena, sizeof *irregular + count * sizeof *irregular->steps);
    if (irregular == NULL) {
        return NULL;
    }
    irregular->unmatched = ALL_BYTES;
    for (size_t id = 0; id < count; id++) {
        const struct node *root = regex->exact_trees[id].root;
        irregular->unmatched = root != NULL ? byte_set_minus(irregular->unmatched, bytes_of(root))
                                            : irregular->unmatched;
    }
    return irregular;
}

static const void *build_floor(struct arena *arena, const void *source) {
    const struct regex *regex = source;
    const size_t count = regex->automata.count;
    const struct forward *forward = automata_forward(&regex->automata);
    const size_t words = (count + 63) / 64;
    struct floor *floor = arena_carve(arena, sizeof *floor);
    struct tree *trees = arena_allocate(arena, count, sizeof *trees);
    uint64_t *starters = arena_allocate(arena, (NO_BYTE + 1) * words, sizeof *starters);
    if (forward == NULL || floor == NULL || trees == NULL || starters == NULL) {
        return NULL;
    }
    memcpy(starters, forward->starters, (NO_BYTE + 1) * words * sizeof *starters);
    for (size_t id = 0; id < count; id++) {
        const struct node *root = regex->exact_trees[id].root;
        trees[id].root = root != NULL && has_trait(root, IS_IRREGULAR) ? root : NULL;
        for (size_t byte = 0; byte <= NO_BYTE && trees[id].root != NULL; byte++) {
            starters[byte * words + id / 64] &= ~(UINT64_C(1) << id % 64);
        }
    }
    const struct program *program = compile_trees(arena, trees, count, FORWARD);
    arena_release(arena, trees);
    floor->graph = program != NULL ? graph_build(arena, program) : NULL;
    floor->regular = *forward;
    floor->regular.starters = starters;
    return floor->graph != NULL ? floor : NULL;
}

const struct floor *irregular_floor(const struct regex *regex) {
    return lazy_get(&regex->irregular->floor, regex->automata.heap, build_floor, regex);
}

const void *irregular_build_steps(struct arena *arena, const void *tree) {
    return compile_steps(arena, ((const struct tree *)tree)->root);
}

bool irregular_prepare(const struct regex *regex) {
    bool is_ready = irregular_floor(regex) != NULL;
    for (size_t id = 0; id < regex->automata.count && is_ready; id++) {
        is_ready = regex->exact_trees[id].root == NULL || irregular_steps(regex, id) != NULL;
    }
    return is_ready;
}

void irregular_release(const struct regex *regex) {
    lazy_free(&regex->irregular->floor);
    for (size_t id = 0; id < regex->automata.count; id++) {
        lazy_free(&regex->irregular->steps[id]);
    }
}
