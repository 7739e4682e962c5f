/* Scratch memory that scans borrow, without a lock, and without allocating once warm.
 *
 * Items are only ever added to the list, so walking it is safe while other threads push. A thread
 * first tries the item that it had last, which keeps it off the others' cache lines. */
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

enum { POOL_HINT_BITS = 5 };

struct pool {
    _Atomic(struct pool_item *) hints[1 << POOL_HINT_BITS];
    _Atomic(struct pool_item *) items;
    struct heap *heap;
};

/* An empty one in the arena, on the same heap. NULL when out of memory. */
struct pool *pool_new(struct arena *arena);

/* Takes any free item, or adds one, and notes it in the hint. NULL when out of memory. */
struct pool_item *pool_borrow_any(struct pool *pool, _Atomic(struct pool_item *) *hint);

/* Looks before taking, so as not to pull a busy item's cache line from its borrower. */
static inline bool pool_take(struct pool_item *item) {
    return !atomic_load_explicit(&item->lent, memory_order_relaxed) &&
           !atomic_exchange_explicit(&item->lent, true, memory_order_acquire);
}

/* NULL when out of memory. Threads are told apart by where their stacks lie. */
static inline struct pool_item *pool_borrow(struct pool *pool) {
    const uint32_t stack = (uint32_t)((uintptr_t)__builtin_frame_address(0) >> 16);
    _Atomic(struct pool_item *) *hint =
        &pool->hints[stack * UINT32_C(0x9E3779B1) >> (32 - POOL_HINT_BITS)];
    struct pool_item *item = atomic_load_explicit(hint, memory_order_acquire);
    return item != NULL && pool_take(item) ? item : pool_borrow_any(pool, hint);
}

static inline void pool_return(struct pool_item *item) {
    atomic_store_explicit(&item->lent, false, memory_order_release);
}

/* Nothing may be on loan. */
void pool_free(struct pool *pool);

#endif
