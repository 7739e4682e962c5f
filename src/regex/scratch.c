#include "regex/scratch.h"

static NEVER_INLINE struct scratch *scratch_new(const struct regex *regex, struct pool_item *item) {
    struct arena *arena = &item->arena;
    struct scratch *scratch = arena_allocate(arena, 1, sizeof *scratch);
    if (scratch == NULL) {
        return NULL;
    }
    scratch->item = item;
    scratch->nfa.arena = arena;
    scratch->expansion = arena_allocate(arena, 2 * rule_count(regex->program), sizeof(uint32_t));
    bool is_ready = scratch->expansion != NULL && suspects_init(&scratch->suspects, arena) &&
                    stepper_init(&scratch->stepper, arena, regex->program) &&
                    dfa_init(&scratch->dfa, arena, &regex->alphabet, &regex->guard.groups,
                             &scratch->stepper, regex->plan.cache_bytes);
    return is_ready ? scratch : NULL;
}

struct scratch *scratch_borrow(const struct regex *regex) {
    struct pool_item *item = pool_borrow(regex->scratch);
    if (item == NULL) {
        return NULL;
    }
    if (item->contents == NULL) {
        item->contents = scratch_new(regex, item);
    }
    struct scratch *scratch = item->contents;
    if (scratch == NULL) {
        pool_return(item);
    }
    return scratch;
}
