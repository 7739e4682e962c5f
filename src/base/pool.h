/* Scratch memory that scans borrow, without a lock, and without allocating once warm.
 *
 * Items are only ever added to the list, so walking it is safe while other threads push. */
#ifndef TRAWL_BASE_POOL_H
#define TRAWL_BASE_POOL_H

#include "base/arena.h"

#include <stdatomic.h>

struct pool_item {
    struct pool_item *next;
    atomic_bool lent;
    struct arena arena; /* owns the item and whatever its borrowers add */
    void *contents;     /* NULL until a borrower sets it */
};

struct pool {
    _Atomic(struct pool_item *) items;
    struct heap *heap;
};

/* An empty one in the arena, on the same heap. NULL when out of memory. */
struct pool *pool_new(struct arena *arena);

/* NULL when out of memory. */
struct pool_item *pool_borrow(struct pool *pool);

void pool_return(struct pool_item *item);

/* Nothing may be on loan. */
void pool_free(struct pool *pool);

#endif
