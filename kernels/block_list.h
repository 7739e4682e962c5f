/* The vectors in which a shift-or kernel saw candidates.
 *
 * Whether a vector holds a candidate is unpredictable, and a wrong guess costs as much as several
 * vectors. So the kernels note every vector without branching, and list the candidates afterwards.
 *
 * No store's address depends on the text. A CPU may hold loads back until such an address is known,
 * which halves a kernel's speed for seconds at a time. */
#ifndef TRAWL_KERNELS_BLOCK_LIST_H
#define TRAWL_KERNELS_BLOCK_LIST_H

#include "kernels/vector/vector.h"

/* The bytes to take in before listing: few enough to be in the first-level cache still. */
#define BLOCK_LIST_SPAN ((size_t)8192)

/* Beyond the span's own vectors: a partial one at its end. */
#define BLOCK_LIST_CAPACITY (BLOCK_LIST_SPAN / VEC_BYTES + 1)

struct block_list {
    vec_mask masks[BLOCK_LIST_CAPACITY];
    uint64_t filled[BLOCK_LIST_CAPACITY / 64 + 1]; /* a bit for each mask that is not empty */
};

/* The caller keeps this apart from the list, so that it stays in registers. */
struct block_cursor {
    size_t count;
    uint64_t recent; /* the last 64 blocks' bits, the latest on top */
};

/* Notes `count` blocks, with a bit for each. They must not straddle two words of `filled`. */
static inline void note_filled(struct block_list *blocks, struct block_cursor *cursor,
                               uint64_t bits, size_t count) {
    cursor->recent = cursor->recent >> count | bits << (64 - count);
    blocks->filled[cursor->count / 64] = cursor->recent;
    cursor->count += count;
}

static ALWAYS_INLINE void note_blocks(struct block_list *blocks, struct block_cursor *cursor,
                                      const vec_mask *masks, size_t count) {
    uint64_t bits = 0;
    UNROLLED
    for (size_t i = count; i > 0; i--) {
        blocks->masks[cursor->count + i - 1] = masks[i - 1];
        bits = 2 * bits + mask_any(masks[i - 1]);
    }
    note_filled(blocks, cursor, bits, count);
}

static inline void note_block(struct block_list *blocks, struct block_cursor *cursor,
                              vec_mask mask) {
    note_blocks(blocks, cursor, &mask, 1);
}

/* Moves the last bits down into place, and returns the number of words in `filled`. */
static inline size_t close_blocks(struct block_list *blocks, struct block_cursor cursor) {
    blocks->filled[cursor.count / 64] = cursor.recent >> 1 >> (63 - cursor.count % 64);
    return (cursor.count + 63) / 64;
}

/* The first block is at offset `first`. Returns the offset up to which `out` is complete: `end`,
 * unless it filled up first. */
static inline size_t list_candidates(const struct block_list *blocks, size_t words, size_t first,
                                     size_t end, struct candidates *out) {
    size_t listed = 0;
    for (size_t word = 0; word < words; word++) {
        // NOLINTNEXTLINE(clang-analyzer-core.uninitialized.Assign): each counted block was noted
        for (uint64_t filled = blocks->filled[word]; filled != 0; filled &= filled - 1) {
            const size_t block = 64 * word + lowest_bit(filled);
            const uint32_t offset = (uint32_t)(first + block * VEC_BYTES);
            vec_mask mask = blocks->masks[block];
            const size_t next = listed + mask_count(mask);
            if (next > MAX_CANDIDATES) {
                out->count = listed;
                return offset;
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
    }
    out->count = listed;
    return end;
}

#endif
