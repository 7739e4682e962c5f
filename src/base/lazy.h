/* Something that the first scan to need it builds, and that all threads then share.
 *
 * Threads that race each build their own, and all but one throw theirs away. So nobody waits on a
 * lock, and a child of fork cannot inherit one that is held. */
#ifndef TRAWL_BASE_LAZY_H
#define TRAWL_BASE_LAZY_H

#include "base/arena.h"

/* Zeroed is not built. */
struct lazy {
    _Atomic(struct lazy_value *) built;
};

struct lazy_value {
    const void *value;
    struct arena arena;
};

/* Builds in an arena of its own. Returns NULL when out of memory. */
typedef const void *lazy_builder(struct arena *arena, const void *source);

const void *lazy_build(struct lazy *lazy, struct heap *heap, lazy_builder *build,
                       const void *source);

/* NULL when out of memory, and then the next call tries again. */
static inline const void *lazy_get(struct lazy *lazy, struct heap *heap, lazy_builder *build,
                                   const void *source) {
    const struct lazy_value *built = atomic_load_explicit(&lazy->built, memory_order_acquire);
    return built != NULL ? built->value : lazy_build(lazy, heap, build, source);
}

void lazy_free(struct lazy *lazy);

#endif
