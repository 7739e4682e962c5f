#include "base/pool.h"

#include <stdbool.h>

struct pool *pool_new(struct arena *arena) {
    struct pool *pool = arena_carve(arena, sizeof *pool);
    if (pool != NULL) {
        pool->heap = arena->heap;
    }
    return pool;
}

static struct pool_item *take_or_add(struct pool *pool) {
    struct pool_item *first = atomic_load_explicit(&pool->items, memory_order_acquire);
    for (struct pool_item *item = first; item != NULL; item = item->next) {
        if (pool_take(item)) {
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

struct pool_item *pool_borrow_any(struct pool *pool, _Atomic(struct pool_item *) *hint) {
    struct pool_item *item = take_or_add(pool);
    atomic_store_explicit(hint, item, memory_order_release);
    return item;
}

void pool_free(struct pool *pool) {
    struct pool_item *item = atomic_exchange(&pool->items, NULL);
    while (item != NULL) {
        struct pool_item *next = item->next;
        arena_free(&item->arena);
        item = next;
    }
}
