#include "base/arena.h"

#include <stdint.h>
#include <stdlib.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

enum { CACHE_LINE = 64 };

/* Lies just before the array that it describes. */
struct arena_block {
    struct arena_block *previous, *next;
    void *allocation;
    size_t bytes;
};

/* A large table is read at random, and on small pages most reads would miss the TLB too. This is
 * only advice, so a refusal does not matter. */
static void ask_for_huge_pages(char *allocation, size_t bytes) {
#ifdef MADV_HUGEPAGE
    const size_t huge_page = (size_t)2 << 20;
    size_t skipped = -(uintptr_t)allocation % huge_page;
    if (bytes >= skipped + huge_page) {
        madvise(allocation + skipped, (bytes - skipped) / huge_page * huge_page, MADV_HUGEPAGE);
    }
#else
    (void)allocation;
    (void)bytes;
#endif
}

void *arena_allocate(struct arena *arena, size_t count, size_t size) {
    const size_t overhead = sizeof(struct arena_block) + CACHE_LINE;
    if (size != 0 && count > (PTRDIFF_MAX - overhead) / size) {
        return NULL;
    }
    size_t bytes = count * size + overhead;
    char *allocation = calloc(1, bytes);
    if (allocation == NULL) {
        return NULL;
    }
    ask_for_huge_pages(allocation, bytes);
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
    free(block->allocation);
}

void arena_free(struct arena *arena) {
    struct arena_block *block = arena->blocks;
    *arena = (struct arena){0};
    while (block != NULL) {
        struct arena_block *next = block->next;
        free(block->allocation);
        block = next;
    }
}
