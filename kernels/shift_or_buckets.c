/* Shift-or for many patterns, with text positions as lanes and a bucket of patterns to a bit.
 *
 * Each offset looks up the buckets that allow its byte, and a bucket survives if all offsets do.
 * The bits are the complement of the textbook's, which makes the final test a test for zero. */
#include "kernels/block_list.h"

static ALWAYS_INLINE vec surviving(const vec_map *allowed, size_t width, const uint8_t *text,
                                   size_t length, size_t at, bool near_end) {
    vec buckets = vec_lookup(allowed[0], vec_load_text(text, length, at, near_end));
    UNROLLED
    for (size_t i = 1; i < width; i++) {
        vec bytes = vec_load_text(text, length, at + i, near_end);
        buckets = vec_and(buckets, vec_lookup(allowed[i], bytes));
    }
    return buckets;
}

static ALWAYS_INLINE size_t find_with(const struct bucket_tables *tables, size_t width,
                                      const uint8_t *text, size_t length, size_t from, size_t to,
                                      struct candidates *out) {
    vec_map allowed[MAX_BUCKET_WIDTH];
    UNROLLED
    for (size_t i = 0; i < width; i++) {
        allowed[i] = vec_load_map(&tables->allowed[i]);
    }
    struct block_list blocks;
    struct block_cursor cursor = {0};
    size_t at = from;
    to = min_size(to, from + BLOCK_LIST_SPAN);
    /* In bounds: positions below `inner` have all their offsets in the text. */
    size_t inner = min_size(to, excess(length + 1, width));
    for (; at + VEC_BYTES <= inner; at += VEC_BYTES) {
        prefetch_ahead(text + at);
        note_block(&blocks, &cursor,
                   vec_nonzero_lanes(surviving(allowed, width, text, length, at, false)));
    }
    for (; at < to; at += VEC_BYTES) {
        vec_mask mask = vec_nonzero_lanes(surviving(allowed, width, text, length, at, true));
        if (to - at < VEC_BYTES) {
            mask = mask_keep_first(mask, to - at);
        }
        note_block(&blocks, &cursor, mask);
    }
    return from + list_candidates(&blocks, close_blocks(&blocks, cursor), 0, to - from, out);
}

#ifndef VEC_HAS_PERMUTE
/* A lookup by nibbles is dear, and six tables do not fit the registers. So the most telling offsets
 * go first, and the rest see only the vectors that those let through. */
struct pass {
    vec_map allowed[MAX_BUCKET_WIDTH];
    size_t offsets[MAX_BUCKET_WIDTH];
    size_t count;
};

static ALWAYS_INLINE void load_pass(struct pass *pass, const struct bucket_tables *tables,
                                    size_t first, size_t end) {
    pass->count = end - first;
    UNROLLED
    for (size_t i = 0; i < pass->count; i++) {
        pass->offsets[i] = tables->order[first + i];
        pass->allowed[i] = vec_load_map(&tables->allowed[pass->offsets[i]]);
    }
}

static ALWAYS_INLINE vec after_pass(const struct pass *pass, vec buckets, const uint8_t *text) {
    UNROLLED
    for (size_t i = 0; i < pass->count; i++) {
        buckets = vec_and(buckets, vec_lookup(pass->allowed[i], vec_load(text + pass->offsets[i])));
    }
    return buckets;
}

/* In bounds: the span is of whole vectors, whose positions have all their offsets in the text. */
static ALWAYS_INLINE size_t find_in_two_passes(const struct bucket_tables *tables, size_t early,
                                               const uint8_t *text, size_t span,
                                               struct candidates *out) {
    vec survivors[BLOCK_LIST_CAPACITY / 2];
    struct block_list blocks;
    struct block_cursor cursor = {0};
    struct pass pass;
    load_pass(&pass, tables, 0, early);
    for (size_t at = 0; at < span; at += VEC_BYTES) {
        prefetch_ahead(text + at);
        const vec buckets = after_pass(&pass, vec_splat(UINT8_MAX), text + at);
        survivors[cursor.count] = buckets;
        note_filled(&blocks, &cursor, mask_any(vec_nonzero_lanes(buckets)), 1);
    }
    const size_t words = close_blocks(&blocks, cursor);
    load_pass(&pass, tables, early, MAX_BUCKET_WIDTH);
    for (size_t word = 0; word < words; word++) {
        uint64_t kept = 0;
        // NOLINTNEXTLINE(clang-analyzer-core.*): each counted vector was noted
        for (uint64_t filled = blocks.filled[word]; filled != 0; filled &= filled - 1) {
            const size_t block = 64 * word + lowest_bit(filled);
            const vec buckets = after_pass(&pass, survivors[block], text + block * VEC_BYTES);
            blocks.masks[block] = vec_nonzero_lanes(buckets);
            kept |= (uint64_t)mask_any(blocks.masks[block]) << lowest_bit(filled);
        }
        blocks.filled[word] = kept;
    }
    return list_candidates(&blocks, words, 0, span, out);
}
#endif

size_t KERNEL(find_buckets)(const struct bucket_tables *tables, const uint8_t *text, size_t length,
                            size_t from, size_t to, struct candidates *out) {
#ifndef VEC_HAS_PERMUTE
    const size_t span = min_size(excess(min_size(to, excess(length + 1, tables->width)), from),
                                 BLOCK_LIST_SPAN / 2) /
                        VEC_BYTES * VEC_BYTES;
    if (tables->width > 2 && span >= 8 * VEC_BYTES) {
        return from + (tables->two_are_telling
                           ? find_in_two_passes(tables, 2, text + from, span, out)
                           : find_in_two_passes(tables, 3, text + from, span, out));
    }
#endif
    switch (tables->width) {
    case 1:
        return find_with(tables, 1, text, length, from, to, out);
    case 2:
        return find_with(tables, 2, text, length, from, to, out);
    case 3:
        return find_with(tables, 3, text, length, from, to, out);
    case 4:
        return find_with(tables, 4, text, length, from, to, out);
    case 5:
        return find_with(tables, 5, text, length, from, to, out);
    default:
        return find_with(tables, MAX_BUCKET_WIDTH, text, length, from, to, out);
    }
}

bool KERNEL(screen_buckets)(const void *tables, const uint8_t *text, size_t length) {
    vec_map allowed[MAX_BUCKET_WIDTH];
    UNROLLED
    for (size_t i = 0; i < MAX_BUCKET_WIDTH; i++) {
        allowed[i] = vec_load_map(&((const struct bucket_tables *)tables)->allowed[i]);
    }
    const size_t count = excess(length + 1, MAX_BUCKET_WIDTH);
    if (count < VEC_BYTES) {
        vec buckets = surviving(allowed, MAX_BUCKET_WIDTH, text, length, 0, true);
        return mask_any(mask_keep_first(vec_nonzero_lanes(buckets), count));
    }
    vec buckets = surviving(allowed, MAX_BUCKET_WIDTH, text, length, count - VEC_BYTES, false);
    for (size_t at = 0; at + VEC_BYTES < count; at += VEC_BYTES) {
        buckets = vec_or(buckets, surviving(allowed, MAX_BUCKET_WIDTH, text, length, at, false));
    }
    return mask_any(vec_nonzero_lanes(buckets));
}
