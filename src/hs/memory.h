/* The caller's allocators, which give the objects that it is handed, and a growable array for all
 * else. */
#ifndef TRAWL_HS_MEMORY_H
#define TRAWL_HS_MEMORY_H

#include "hs/api.h"

enum purpose { FOR_DATABASE, FOR_MISC, FOR_SCRATCH, FOR_STREAM, PURPOSE_COUNT };

/* Stores a zeroed block, or else NULL. */
hs_error_t allocate_for(enum purpose purpose, size_t size, void **block);
void release_for(enum purpose purpose, void *block);

static inline bool is_aligned(const void *block) {
    return (uintptr_t)block % sizeof(uint64_t) == 0;
}

/* Zeroed is empty. Its data is freed with `free`. */
struct array {
    void *data;
    size_t count, capacity;
};

/* Makes room for `count` items in all. New room is zeroed. */
bool array_reserve(struct array *array, size_t count, size_t item_size);

/* Returns the new item, or NULL. */
static inline void *array_push(struct array *array, size_t item_size) {
    return array->count < array->capacity || array_reserve(array, array->count + 1, item_size)
               ? (char *)array->data + array->count++ * item_size
               : NULL;
}

#endif
