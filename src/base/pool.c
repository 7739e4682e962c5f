#include "base/pool.h"

#include <stdbool.h>

struct pool *pool_new(struct arena *arena) {
    struct pool *pool = arena_allocate(arena, 1, sizeof *pool);
    if (pool != NULL) {
        pool->heap = arena->heap;
    }
    return pool;
}

struct pool_item *pool_borrow(struct pool *pool) {
    struct pool_item *first = atomic_load_explicit(&pool->items, memory_order_acquire);
    for (struct pool_item *item = first; item != NULL; item = item->next) {
        /* Look before taking, so as not to pull a busy item's cache line from its borrower. */
        if (!atomic_load_explicit(&item->lent, memory_order_relaxed) &&
            !atomic_exchange_explicit(&item->lent, true, memory_order_acquire)) {
            return item;
        }
    }
    struct arena arena = {.heap = pool->heap};
    struct pool_item *item = arena_allocate(&arena, 1, sizeof *item);
    if (item == NULL) {
        return NULL;
    }
    item->arena = arena;
    item->next = first;
    atomic_init(&item->lent, true);
    while (!atomic_compare_exchange_weak(&pool->items, &item->next, item)) {
    }
    return item;
}

void pool_return(struct pool_item *item) {
    atomic_store_explicit(&item->lent, false, memory_order_release);
}

void pool_free(struct pool *pool) {
    struct pool_item *item = atomic_exchange(&pool->items, NULL);
    while (item != NULL) {
        struct pool_item *next = item->next;
        arena_free(&item->arena);
        item = next;
    }
}
