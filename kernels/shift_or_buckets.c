/* Shift-or for many patterns, with text positions as lanes and a bucket of patterns to a bit.
 *
 * Each offset looks up the buckets that allow its byte, and a bucket survives if all offsets do.
 * The bits are the complement of the textbook's, which makes the final test a test for zero. */
#include "kernels/block_list.h"
#include "kernels/rough_pass.h"

static ALWAYS_INLINE vec surviving(const struct bucket_tables *tables, size_t banks, size_t width,
                                   const uint8_t *text, size_t length, size_t at, bool near_end) {
    vec buckets[MAX_BUCKET_BANKS] = {vec_splat(UINT8_MAX), vec_splat(UINT8_MAX)};
    UNROLLED
    for (size_t i = 0; i < width; i++) {
        const vec bytes = vec_load_text(text, length, at + i, near_end);
        UNROLLED
        for (size_t bank = 0; bank < banks; bank++) {
            buckets[bank] = vec_and(
                buckets[bank], vec_lookup(vec_load_map(&tables->banks[bank].allowed[i]), bytes));
        }
    }
    return banks > 1 ? vec_or(buckets[0], buckets[1]) : buckets[0];
}

static ALWAYS_INLINE size_t find_with(const struct bucket_tables *tables, size_t banks,
                                      size_t width, const uint8_t *text, size_t length, size_t from,
                                      size_t to, struct candidates *out) {
    struct block_list blocks;
    struct block_cursor cursor = {0};
    size_t at = from;
    to = min_size(to, from + BLOCK_LIST_SPAN);
    /* In bounds: positions below `inner` have all their offsets in the text. */
    size_t inner = min_size(to, excess(length + 1, width));
    for (; at + VEC_BYTES <= inner; at += VEC_BYTES) {
        prefetch_ahead(text + at);
        note_block(&blocks, &cursor,
                   vec_nonzero_lanes(surviving(tables, banks, width, text, length, at, false)));
    }
    for (; at < to; at += VEC_BYTES) {
        vec_mask mask = vec_nonzero_lanes(surviving(tables, banks, width, text, length, at, true));
        if (to - at < VEC_BYTES) {
            mask = mask_keep_first(mask, to - at);
        }
        note_block(&blocks, &cursor, mask);
    }
    return from + list_candidates(&blocks, close_blocks(&blocks, cursor), 0, to - from, out);
}

#ifndef VEC_HAS_PERMUTE
static ALWAYS_INLINE void load_rough(struct rough_pass *pass, const struct bucket_tables *tables,
                                     size_t banks, size_t count, bool is_ascii) {
    pass->bank_count = banks;
    pass->count = count;
    pass->is_ascii = is_ascii;
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        pass->offsets[i] = tables->rough_offsets[i];
        UNROLLED
        for (size_t bank = 0; bank < banks; bank++) {
            pass->rows[bank][i] =
                vec_load_row(tables->banks[bank].allowed[pass->offsets[i]].low_nibble);
        }
    }
}

static ALWAYS_INLINE void run_rough(const struct bucket_tables *tables, size_t banks, size_t count,
                                    const uint8_t *text, size_t span, uint64_t *filled) {
    struct rough_pass pass;
    if (tables->is_ascii) {
        load_rough(&pass, tables, banks, count, true);
        take_rough_pass(&pass, text, span, filled);
    } else {
        load_rough(&pass, tables, banks, count, false);
        take_rough_pass(&pass, text, span, filled);
    }
}

static ALWAYS_INLINE vec_mask exactly_surviving(const struct bucket_tables *tables, size_t banks,
                                                const uint8_t *text) {
    return vec_nonzero_lanes(surviving(tables, banks, MAX_BUCKET_WIDTH, text, 0, 0, false));
}

/* In bounds: the span is at least a vector, and its positions have MAX_BUCKET_WIDTH bytes in the
 * text. A last part is pulled back to overlap. */
static ALWAYS_INLINE size_t find_in_two_passes(const struct bucket_tables *tables, size_t banks,
                                               const uint8_t *text, size_t span,
                                               struct candidates *out) {
    struct block_list blocks;
    if (banks == 1 && tables->rough_count == FEW_ROUGH_OFFSETS) {
        run_rough(tables, banks, FEW_ROUGH_OFFSETS, text, span, blocks.filled);
    } else {
        run_rough(tables, banks, MAX_BUCKET_WIDTH, text, span, blocks.filled);
    }
    const size_t words = rough_words(span);
    for (size_t word = 0; word < words; word++) {
        uint64_t kept = 0;
        // NOLINTNEXTLINE(clang-analyzer-core.*): the first pass has set each word
        for (uint64_t filled = blocks.filled[word]; filled != 0; filled &= filled - 1) {
            const size_t block = 64 * word + lowest_bit(filled);
            const size_t start = min_size(block * VEC_BYTES, span - VEC_BYTES);
            blocks.masks[block] = mask_drop_first(exactly_surviving(tables, banks, text + start),
                                                  block * VEC_BYTES - start);
            kept |= (uint64_t)mask_any(blocks.masks[block]) << lowest_bit(filled);
        }
        blocks.filled[word] = kept;
    }
    return list_candidates(&blocks, words, 0, span, out);
}

/* In bounds: as for any_survives. */
static ALWAYS_INLINE bool any_roughly_survives(const struct bucket_tables *tables, size_t banks,
                                               const uint8_t *text, size_t count) {
    struct rough_pass pass;
    load_rough(&pass, tables, banks, MAX_BUCKET_WIDTH, true);
    vec buckets = roughly_surviving(&pass, text + count - VEC_BYTES);
    for (size_t at = 0; at + VEC_BYTES < count; at += VEC_BYTES) {
        buckets = vec_or(buckets, roughly_surviving(&pass, text + at));
    }
    return vec_any(buckets);
}
#endif

static NEVER_INLINE size_t find_in_one_pass(const struct bucket_tables *tables, const uint8_t *text,
                                            size_t length, size_t from, size_t to,
                                            struct candidates *out) {
    if (tables->bank_count > 1) {
        return find_with(tables, 2, MAX_BUCKET_WIDTH, text, length, from, to, out);
    }
    switch (tables->width) {
    case 1:
        return find_with(tables, 1, 1, text, length, from, to, out);
    case 2:
        return find_with(tables, 1, 2, text, length, from, to, out);
    case 3:
        return find_with(tables, 1, 3, text, length, from, to, out);
    case 4:
        return find_with(tables, 1, 4, text, length, from, to, out);
    default:
        return find_with(tables, 1, MAX_BUCKET_WIDTH, text, length, from, to, out);
    }
}

size_t KERNEL(find_buckets)(const struct bucket_tables *tables, const uint8_t *text, size_t length,
                            size_t from, size_t to, struct candidates *out) {
#ifndef VEC_HAS_PERMUTE
    const size_t span =
        min_size(excess(min_size(to, excess(length + 1, MAX_BUCKET_WIDTH)), from), BLOCK_LIST_SPAN);
    if (tables->rough_count > 0 && span >= VEC_BYTES) {
        return from + (tables->bank_count == 1
                           ? find_in_two_passes(tables, 1, text + from, span, out)
                           : find_in_two_passes(tables, 2, text + from, span, out));
    }
#endif
    return find_in_one_pass(tables, text, length, from, to, out);
}

/* In bounds: there are `count` positions with all their offsets in the text, which is at least a
 * vector. The last vector overlaps. */
static ALWAYS_INLINE bool any_survives(const struct bucket_tables *tables, size_t banks,
                                       const uint8_t *text, size_t count) {
#ifndef VEC_HAS_PERMUTE
    if (tables->rough_count > 0 && tables->is_ascii) {
        return any_roughly_survives(tables, banks, text, count);
    }
#endif
    vec buckets = surviving(tables, banks, MAX_BUCKET_WIDTH, text, 0, count - VEC_BYTES, false);
    for (size_t at = 0; at + VEC_BYTES < count; at += VEC_BYTES) {
        buckets = vec_or(buckets, surviving(tables, banks, MAX_BUCKET_WIDTH, text, 0, at, false));
    }
    return vec_any(buckets);
}

static ALWAYS_INLINE bool screen_with(const struct bucket_tables *tables, size_t banks,
                                      const uint8_t *text, size_t length) {
    const size_t count = excess(length + 1, MAX_BUCKET_WIDTH);
    if (count >= VEC_BYTES) {
        return any_survives(tables, banks, text, count);
    }
    const vec buckets = surviving(tables, banks, MAX_BUCKET_WIDTH, text, length, 0, true);
    return mask_any(mask_keep_first(vec_nonzero_lanes(buckets), count));
}

bool KERNEL(screen_buckets)(const void *tables, const uint8_t *text, size_t length) {
    const struct bucket_tables *buckets = tables;
    return buckets->bank_count == 1 ? screen_with(buckets, 1, text, length)
                                    : screen_with(buckets, 2, text, length);
}
