/* The end of a run of a class: shift-or with one offset, stopping at its first hit. */
#include "kernels/vector/vector.h"

static inline vec_mask outsiders_in(vec_map map, vec bytes) {
    return vec_nonzero_lanes(vec_or(vec_lookup(map, bytes), vec_and(bytes, vec_splat(0x80))));
}

size_t KERNEL(find_outsider)(const struct byte_map *outsiders, const uint8_t *text, size_t length,
                             size_t at) {
    const vec_map map = vec_load_map(outsiders);
    for (; at + VEC_BYTES <= length; at += VEC_BYTES) {
        vec_mask mask = outsiders_in(map, vec_load(text + at));
        if (mask_any(mask)) {
            return at + mask_first(mask);
        }
    }
    vec_mask mask = outsiders_in(map, vec_load_clamped(text, length, at));
    return mask_any(mask) ? min_size(at + mask_first(mask), length) : length;
}
