/* Where all memory comes from: the caller's allocator, or else the C library. */
#ifndef TRAWL_BASE_HEAP_H
#define TRAWL_BASE_HEAP_H

#include <stdatomic.h>
#include <stdbool.h>
#include <trawl/trawl.h>

/* Zeroed, or a NULL pointer to one, is the C library. */
struct heap {
    trawl_allocator allocator;
    bool is_counted;
    atomic_size_t bytes; /* that are out, if they are counted */
};

/* Zeroed, or NULL. */
void *heap_allocate(struct heap *heap, size_t bytes);

/* The heap may itself lie in the block. NULL is ignored. */
void heap_release(struct heap *heap, void *block, size_t bytes);

#endif
