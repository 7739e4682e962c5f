/* The one allocator. An arena owns blocks and frees them together, so that code which builds
 * tables needs no clean-up of its own. A zeroed arena is empty. One thread at a time. */
#ifndef TRAWL_BASE_ARENA_H
#define TRAWL_BASE_ARENA_H

#include "base/heap.h"

struct arena {
    struct arena_block *blocks;
    size_t bytes; /* in all its blocks */
    struct heap *heap;
    char *uncarved; /* the rest of the block that arena_carve is cutting up */
    size_t uncarved_bytes;
};

/* A zeroed array aligned to a cache line, or NULL. An empty array is not NULL. */
void *arena_allocate(struct arena *arena, size_t count, size_t size);

/* As arena_allocate, for many small objects: it is cheaper, aligns only as a pointer or a 64-bit
 * word needs, and cannot be released early. */
void *arena_carve(struct arena *arena, size_t bytes);

/* Frees one array early. NULL is ignored. */
void arena_release(struct arena *arena, void *array);

/* Frees everything. The arena may itself lie in one of its blocks. */
void arena_free(struct arena *arena);

#endif
