#include "base/lazy.h"

const void *lazy_build(struct lazy *lazy, struct heap *heap, lazy_builder *build,
                       const void *source) {
    struct arena arena = {.heap = heap};
    struct lazy_value *own = arena_carve(&arena, sizeof *own);
    const void *value = own != NULL ? build(&arena, source) : NULL;
    if (value == NULL) {
        arena_free(&arena);
        return NULL;
    }
    *own = (struct lazy_value){value, arena};
    struct lazy_value *first = NULL;
    if (atomic_compare_exchange_strong(&lazy->built, &first, own)) {
        return value;
    }
    arena_free(&arena);
    return first->value;
}

void lazy_free(struct lazy *lazy) {
    struct lazy_value *built = atomic_load_explicit(&lazy->built, memory_order_acquire);
    if (built != NULL) {
        arena_free(&built->arena);
    }
}
