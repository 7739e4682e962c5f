/* One step of Myers' bit-vector algorithm, on 64 rows of a column of edit distances.
 *
 * Neighbouring cells differ by at most one, so two bits a row say it all. */
#ifndef TRAWL_KERNELS_MYERS_BLOCK_H
#define TRAWL_KERNELS_MYERS_BLOCK_H

#include <stdint.h>

struct myers_block {
    uint64_t rises, falls; /* the rows that are one more, or one less, than the row above */
};

/* Takes the rows that match the next letter, and how the cell above the block changes from the last
 * column to this one. Returns how the cell in row `last` does. */
static inline int myers_step(struct myers_block *block, uint64_t matches, int change_above,
                             unsigned last) {
    const uint64_t rose_above = change_above > 0;
    const uint64_t fell_above = change_above < 0;
    const uint64_t level_down = matches | block->falls;
    matches |= fell_above;
    const uint64_t level_across =
        (((matches & block->rises) + block->rises) ^ block->rises) | matches;
    const uint64_t rose = block->falls | ~(level_across | block->rises);
    const uint64_t fell = block->rises & level_across;
    block->rises = (fell << 1 | fell_above) | ~(level_down | (rose << 1 | rose_above));
    block->falls = (rose << 1 | rose_above) & level_down;
    return (int)(rose >> last & 1) - (int)(fell >> last & 1);
}

#endif
