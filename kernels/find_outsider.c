/* The end of a run of a class: shift-or with one offset, stopping at its first hit. */
#include "kernels/vector/vector.h"

static inline vec_mask outsiders_in(vec_map map, vec bytes) {
    return vec_nonzero_lanes(vec_or(vec_lookup(map, bytes), vec_and(bytes, vec_splat(0x80))));
}

/* Where a lane has several bits, packing them would cost more than it saves. */
static inline struct outsiders listed(vec_mask mask, size_t at) {
    return (struct outsiders){at + mask_first(mask),
                              MASK_BITS_PER_LANE == 1 ? mask.bits >> mask_first(mask) : 0};
}

struct outsiders KERNEL(find_outsider)(const struct byte_map *outsiders, const uint8_t *text,
                                       size_t length, size_t at) {
    const vec_map map = vec_load_map(outsiders);
    for (; at + VEC_BYTES <= length; at += VEC_BYTES) {
        vec_mask mask = outsiders_in(map, vec_load(text + at));
        if (mask_any(mask)) {
            return listed(mask, at);
        }
    }
    vec_mask mask = outsiders_in(map, vec_load_clamped(text, length, at));
    struct outsiders found = listed(mask, at);
    found.first = mask_any(mask) ? min_size(found.first, length) : length;
    return found;
}
