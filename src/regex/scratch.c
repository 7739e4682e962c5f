#include "regex/scratch.h"

struct scratch *scratch_new(const struct regex *regex, struct pool_item *item) {
    struct arena *arena = &item->arena;
    const struct forward *forward = automata_forward(&regex->automata);
    struct scratch *scratch = forward != NULL ? arena_allocate(arena, 1, sizeof *scratch) : NULL;
    if (scratch == NULL || !stepper_init(&scratch->stepper, arena, forward->program) ||
        !dfa_init(&scratch->dfa, arena, &regex->automata, &scratch->stepper, regex->cache_bytes)) {
        pool_return(item);
        return NULL;
    }
    scratch->item = item;
    scratch->nfa.arena = scratch->filtering.arena = arena;
    scratch->filtering.prefilter = &regex->prefilter;
    scratch->filtering.dfa = &scratch->dfa;
    return item->contents = scratch;
}
