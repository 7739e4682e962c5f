/* The scalar form of the hashing kernel. Looking for foreign bytes would cost more than it saves.
 */
#include "kernels/gram_hash.h"

size_t find_grams_scalar(const struct gram_tables *tables, const uint8_t *text, size_t length,
                         size_t from, size_t to, struct candidates *out) {
    const struct gram_tables own = *tables; /* cannot alias `out`, so it stays in registers */
    size_t count = 0;
    size_t at = from;
    for (; at < to && count < MAX_CANDIDATES; at += own.stride) {
        uint32_t hash = gram_hash(&own, load64_clamped(text, length, at + own.stride - 1));
        out->offsets[count] = (uint32_t)(at - from);
        count += (gram_bits(hash) & ~own.filter[hash >> own.index_shift]) == 0;
    }
    out->count = count;
    return min_size(at, to);
}
