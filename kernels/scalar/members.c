/* The scalar forms of the kernels that find a class's members. */
#include "kernels/kernels.h"

size_t find_member_scalar(const struct byte_set *members, const uint8_t *text, size_t from,
                          size_t to) {
    while (from < to && !byte_set_has(members, text[from])) {
        from++;
    }
    return from;
}

size_t find_last_member_scalar(const struct byte_set *members, const uint8_t *text, size_t from,
                               size_t to) {
    while (to > from && !byte_set_has(members, text[to - 1])) {
        to--;
    }
    return to;
}

void mask_members_scalar(const struct byte_set *sets, size_t count, const uint8_t *text,
                         size_t length, size_t at, uint64_t *masks) {
    for (size_t k = 0; k < count; k++) {
        uint64_t bits = 0;
        for (size_t i = min_size(at + BLOCK_BYTES, length); i-- > at;) {
            bits = bits << 1 | byte_set_has(&sets[k], text[i]);
        }
        masks[k] = bits;
    }
}

size_t find_run_scalar(const struct byte_set *members, size_t count, const uint8_t *text,
                       size_t from, size_t to) {
    for (size_t run = 0; from < to; from++) {
        run = (run + 1) * byte_set_has(members, text[from]);
        if (run == count) {
            return from + 1 - count;
        }
    }
    return to;
}
