#include "base/heap.h"

#include <stdlib.h>
#include <string.h>
#ifdef __linux__
#include <sys/mman.h>
#endif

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

void *heap_allocate(struct heap *heap, size_t bytes) {
    const bool is_callers = heap != NULL && heap->allocator.allocate != NULL;
    char *block =
        is_callers ? heap->allocator.allocate(bytes, heap->allocator.user) : calloc(1, bytes);
    if (block == NULL) {
        return NULL;
    }
    if (heap != NULL && heap->is_counted) {
        atomic_fetch_add_explicit(&heap->bytes, bytes, memory_order_relaxed);
    }
    if (is_callers) {
        return memset(block, 0, bytes);
    }
    ask_for_huge_pages(block, bytes);
    return block;
}

void heap_release(struct heap *heap, void *block, size_t bytes) {
    if (block != NULL && heap != NULL && heap->is_counted) {
        atomic_fetch_sub_explicit(&heap->bytes, bytes, memory_order_relaxed);
    }
    if (block != NULL && heap != NULL && heap->allocator.release != NULL) {
        heap->allocator.release(block, bytes, heap->allocator.user);
    } else {
        free(block);
    }
}
