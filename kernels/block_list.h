/* The vectors in which a shift-or kernel saw candidates.
 *
 * Whether a vector holds a candidate is unpredictable, and a wrong guess costs as much as several
 * vectors. So the kernels note every vector without branching, and list the candidates afterwards.
 */
#ifndef TRAWL_KERNELS_BLOCK_LIST_H
#define TRAWL_KERNELS_BLOCK_LIST_H

#include "kernels/vector/vector.h"

/* The bytes to take in before listing: few enough to be in the first-level cache still. */
#define BLOCK_LIST_SPAN ((size_t)8192)

/* Beyond the span's own vectors: one partial vector at each end. */
#define BLOCK_LIST_CAPACITY (BLOCK_LIST_SPAN / VEC_BYTES + 2)

struct block_list {
    vec_mask masks[BLOCK_LIST_CAPACITY];
    uint32_t offsets[BLOCK_LIST_CAPACITY];
};

/* Returns the new count, which the caller keeps so that it stays in a register. */
static inline size_t note_block(struct block_list *blocks, size_t count, size_t offset,
                                vec_mask mask) {
    blocks->masks[count] = mask;
    blocks->offsets[count] = (uint32_t)offset;
    return count + mask_any(mask);
}

/* Returns the offset up to which `out` is complete: `span`, unless it filled up first. */
static inline size_t list_candidates(const struct block_list *blocks, size_t count, size_t span,
                                     struct candidates *out) {
    size_t listed = 0;
    for (size_t i = 0; i < count; i++) {
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): each counted block was noted
        vec_mask mask = blocks->masks[i];
        uint32_t offset = blocks->offsets[i];
        size_t next = listed + mask_count(mask);
        if (next > MAX_CANDIDATES) {
            span = offset;
            break;
        }
        /* Two at a time, wanted or not, since few vectors hold more. */
        for (uint32_t *slot = out->offsets + listed; mask_any(mask); slot += 2) {
            slot[0] = offset + mask_first(mask);
            mask = mask_without_first(mask);
            slot[1] = offset + mask_first(mask);
            mask = mask_without_first(mask);
        }
        listed = next;
    }
    out->count = listed;
    return span;
}

#endif
