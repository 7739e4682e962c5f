/* Finds the members of a class: the first, the last, all within a block as a mask, or many in a
 * row. */
#include "kernels/vector/members.h"

#define ROUND_VECTORS 4
#define ROUND_BYTES (ROUND_VECTORS * VEC_BYTES)

static inline vec members_of(struct vec_set set, vec bytes) {
    return vec_members(set, bytes, vec_row_bits(bytes), false);
}

/* In bounds: the caller has a whole round there. */
static inline bool round_has_member(struct vec_set set, const uint8_t *round) {
    vec any = members_of(set, vec_load(round));
    UNROLLED
    for (size_t i = 1; i < ROUND_VECTORS; i++) {
        any = vec_or(any, members_of(set, vec_load(round + i * VEC_BYTES)));
    }
    return mask_any(vec_nonzero_lanes(any));
}

/* The members among text[from, to), which is no longer than a vector. */
static inline uint64_t members_in_part(struct vec_set set, const uint8_t *text, size_t from,
                                       size_t to) {
    if (to < VEC_BYTES) {
        const vec bytes = vec_load_clamped(text, to, 0);
        return (lane_bits(vec_nonzero_lanes(members_of(set, bytes))) & first_bits(to)) >> from;
    }
    const vec bytes = vec_load(text + to - VEC_BYTES);
    return lane_bits(vec_nonzero_lanes(members_of(set, bytes))) >> (VEC_BYTES - (to - from));
}

size_t KERNEL(find_member)(const struct byte_set *members, const uint8_t *text, size_t from,
                           size_t to) {
    const struct vec_set set = vec_load_set(members);
    for (size_t vectors = 1; from + VEC_BYTES <= to; vectors++) {
        const vec_mask mask = vec_nonzero_lanes(members_of(set, vec_load(text + from)));
        if (mask_any(mask)) {
            return from + mask_first(mask);
        }
        from += VEC_BYTES;
        if (vectors == ROUND_VECTORS && byte_set_is_empty(*members)) {
            return to; /* as for what ends a run of (?s:.) */
        }
        while (vectors == ROUND_VECTORS && from + ROUND_BYTES <= to &&
               !round_has_member(set, text + from)) {
            from += ROUND_BYTES;
        }
    }
    const uint64_t bits = from < to ? members_in_part(set, text, from, to) : 0;
    return bits != 0 ? from + lowest_bit(bits) : to;
}

size_t KERNEL(find_last_member)(const struct byte_set *members, const uint8_t *text, size_t from,
                                size_t to) {
    const struct vec_set set = vec_load_set(members);
    while (from < to) {
        const size_t start = max_size(from, excess(to, VEC_BYTES));
        const uint64_t bits = members_in_part(set, text, start, to);
        if (bits != 0) {
            return start + highest_bit(bits) + 1;
        }
        to = start;
    }
    return from;
}

#define BLOCK_VECTORS (BLOCK_BYTES / VEC_BYTES)

void KERNEL(mask_members)(const struct byte_set *sets, size_t count, const uint8_t *text,
                          size_t length, size_t at, uint64_t *masks) {
    if (length < VEC_BYTES) {
        const vec bytes = vec_load_clamped(text, length, 0);
        const vec row_bits = vec_row_bits(bytes);
        for (size_t k = 0; k < count; k++) {
            const vec members = vec_members(vec_load_set(&sets[k]), bytes, row_bits, false);
            masks[k] = (lane_bits(vec_nonzero_lanes(members)) & first_bits(length)) >> at;
        }
        return;
    }
    /* In bounds: a vector that would pass the end is pulled back, and overlaps the one before. */
    const size_t first = min_size(at, length - VEC_BYTES);
    size_t offsets[BLOCK_VECTORS];
    vec bytes[BLOCK_VECTORS];
    vec row_bits[BLOCK_VECTORS];
    UNROLLED
    for (size_t i = 0; i < BLOCK_VECTORS; i++) {
        offsets[i] = min_size(i * VEC_BYTES, length - VEC_BYTES - first);
        bytes[i] = vec_load(text + first + offsets[i]);
        row_bits[i] = vec_row_bits(bytes[i]);
    }
    for (size_t k = 0; k < count; k++) {
        const struct vec_set set = vec_load_set(&sets[k]);
        uint64_t bits = 0;
        UNROLLED
        for (size_t i = 0; i < BLOCK_VECTORS; i++) {
            bits |= lane_bits(vec_nonzero_lanes(vec_members(set, bytes[i], row_bits[i], false)))
                    << offsets[i];
        }
        masks[k] = bits >> (at - first);
    }
}

/* The members among the block at `from`, as far as `to`, which is past it. In bounds: a block that
 * would pass `to` is pulled back, if the text is long enough. */
static ALWAYS_INLINE uint64_t members_in_block(struct vec_set set, const uint8_t *text, size_t from,
                                               size_t to) {
    uint64_t bits = 0;
    if (RARELY(to < BLOCK_BYTES)) {
        for (size_t at = from; at < to; at += VEC_BYTES) {
            bits |= members_in_part(set, text, at, min_size(at + VEC_BYTES, to)) << (at - from);
        }
        return bits;
    }
    const size_t start = min_size(from, to - BLOCK_BYTES);
    UNROLLED
    for (size_t i = 0; i < BLOCK_BYTES; i += VEC_BYTES) {
        bits |= lane_bits(vec_nonzero_lanes(members_of(set, vec_load(text + start + i)))) << i;
    }
    return bits >> (from - start);
}

size_t KERNEL(find_run)(const struct byte_set *members, size_t count, const uint8_t *text,
                        size_t from, size_t to) {
    enum { DOUBLINGS = 5 };
    _Static_assert(1 << DOUBLINGS == LONGEST_FOUND_RUN, "each shift doubles the length at most");
    const struct vec_set set = vec_load_set(members);
    size_t shifts[DOUBLINGS];
    UNROLLED
    for (size_t i = 0; i < DOUBLINGS; i++) {
        shifts[i] = min_size((size_t)1 << i, excess(count, (size_t)1 << i));
    }
    /* `before` is how many members end the last block, which is too few to fill it. */
    for (size_t before = 0; from < to; from += BLOCK_BYTES) {
        const uint64_t bits = members_in_block(set, text, from, to);
        uint64_t starts = bits;
        UNROLLED
        for (size_t i = 0; i < DOUBLINGS; i++) {
            starts &= starts >> shifts[i];
        }
        if (RARELY(before + lowest_bit(~bits | UINT64_C(1) << LONGEST_FOUND_RUN) >= count)) {
            return from - before;
        }
        if (RARELY(starts != 0)) {
            return from + lowest_bit(starts);
        }
        before = 63 - highest_bit(~bits);
    }
    return to;
}
