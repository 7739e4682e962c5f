#include "regex/captures/fields.h"

size_t end_beyond_block(struct block *block, const struct step *step, size_t at) {
    const struct attempt *attempt = block->attempt;
    const size_t limit = block->limit;
    const size_t to = min_size(at + step->most, limit);
    /* No other run is likely to follow a final one, and use the masks. */
    if (step->mask_index < MOST_MASKED_CLASSES && step->run != RUN_FINAL) {
        at = at - block->start < BLOCK_BYTES ? block->start + BLOCK_BYTES : at;
        if (at >= to) {
            return at;
        }
        block->start = at;
        block->members[MOST_MASKED_CLASSES] = UINT64_MAX;
        attempt->tier->mask_members(block->steps->masked, block->steps->masked_count, attempt->text,
                                    limit, at, block->members);
        if (~block->members[step->mask_index] != 0) {
            return at + lowest_bit(~block->members[step->mask_index]);
        }
        at += BLOCK_BYTES;
    }
    return at < to ? attempt->tier->find_member(&step->class->outsiders, attempt->text, at, to)
                   : at;
}
