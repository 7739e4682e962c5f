#include "base/arena.h"

#include "kernels/bytes.h"

enum { CACHE_LINE = 64, LEAST_CARVED_BLOCK = 896, MOST_CARVED_BLOCK = 64 << 10 };

/* Lies just before the array that it describes. */
struct arena_block {
    struct arena_block *previous, *next;
    void *allocation;
    size_t bytes;
};

void *arena_allocate(struct arena *arena, size_t count, size_t size) {
    const size_t overhead = sizeof(struct arena_block) + CACHE_LINE;
    if (size != 0 && count > (PTRDIFF_MAX - overhead) / size) {
        return NULL;
    }
    size_t bytes = count * size + overhead;
    char *allocation = heap_allocate(arena->heap, bytes);
    if (allocation == NULL) {
        return NULL;
    }

    void *array = allocation + overhead - (uintptr_t)(allocation + overhead) % CACHE_LINE;
    struct arena_block *block = (struct arena_block *)array - 1;
    *block = (struct arena_block){NULL, arena->blocks, allocation, bytes};
    if (block->next != NULL) {
        block->next->previous = block;
    }
    arena->blocks = block;
    arena->bytes += bytes;
    return array;
}

void *arena_carve(struct arena *arena, size_t bytes) {
    if (bytes > LEAST_CARVED_BLOCK) {
        return arena_allocate(arena, bytes, 1);
    }
    bytes += -bytes % sizeof(uint64_t);
    if (arena->uncarved == NULL || bytes > arena->uncarved_bytes) {
        const size_t size =
            min_size(max_size(arena->bytes / 2, LEAST_CARVED_BLOCK), MOST_CARVED_BLOCK);
        char *block = arena_allocate(arena, size, 1);
        if (block == NULL) {
            return NULL;
        }
        arena->uncarved = block;
        arena->uncarved_bytes = size;
    }
    arena->uncarved += bytes;
    arena->uncarved_bytes -= bytes;
    return arena->uncarved - bytes;
}

void arena_release(struct arena *arena, void *array) {
    if (array == NULL) {
        return;
    }
    struct arena_block *block = (struct arena_block *)array - 1;
    *(block->previous != NULL ? &block->previous->next : &arena->blocks) = block->next;
    if (block->next != NULL) {
        block->next->previous = block->previous;
    }
    arena->bytes -= block->bytes;
    heap_release(arena->heap, block->allocation, block->bytes);
}

void arena_free(struct arena *arena) {
    struct arena_block *block = arena->blocks;
    struct heap *heap = arena->heap;
    *arena = (struct arena){.heap = heap};
    while (block != NULL) {
        struct arena_block *next = block->next;
        heap_release(heap, block->allocation, block->bytes);
        block = next;
    }
}
