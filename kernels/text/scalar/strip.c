#include "kernels/text/strip.h"

#include "kernels/bytes.h"
#include "kernels/myers_block.h"

/* Without substitutions a row never stays level, and one addition does it. */
static int indel_step(uint64_t *rises, uint64_t matches, int change_above, unsigned last) {
    const uint64_t taken = *rises & matches;
    const uint64_t sum = *rises + taken + (change_above < 0);
    const uint64_t carries = taken | (*rises & ~sum);
    *rises = sum | (*rises & ~matches);
    return carries >> last & 1 ? -1 : 1;
}

void advance_strip_scalar(const uint8_t *rows, size_t row_count, const uint8_t *columns,
                          size_t column_count, int8_t *changes, bool substitutes) {
    for (size_t first = 0; first < row_count; first += 64) {
        const unsigned last = (unsigned)min_size(row_count - first, 64) - 1;
        uint64_t matches[256] = {0};
        for (unsigned row = 0; row <= last; row++) {
            matches[rows[first + row]] |= UINT64_C(1) << row;
        }
        struct myers_block block = {UINT64_MAX, 0};
        for (size_t i = 0; i < column_count; i++) {
            changes[i] =
                (int8_t)(substitutes
                             ? myers_step(&block, matches[columns[i]], changes[i], last)
                             : indel_step(&block.rises, matches[columns[i]], changes[i], last));
        }
    }
}
