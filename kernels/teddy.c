/* Teddy: looks for up to eight buckets of needles at once, with text positions as lanes.
 *
 * Each probe loads the text at its offset, and looks up the buckets that allow both nibbles of each
 * byte. The early probes see every vector, without a branch. The rest see only what is left. */
#include "kernels/block_list.h"
#include "kernels/rough_pass.h"

/* The bytes to take in before the second pass: few enough to be in the first-level cache still. */
#define TEDDY_SPAN ((size_t)4096)

struct probe {
    vec low, high;
    size_t offset;
};

static inline struct probe load_probe(const struct teddy *teddy, size_t index) {
    return (struct probe){.low = vec_load_row(teddy->probes[index].low),
                          .high = vec_load_row(teddy->probes[index].high),
                          .offset = teddy->offsets[index]};
}

/* A shuffle gives zero for a byte above 127, so needles of ASCII can do without one mask. */
static ALWAYS_INLINE vec buckets_allowing(struct probe probe, vec bytes, bool is_ascii) {
    return vec_and(vec_shuffle(probe.low, is_ascii ? bytes : vec_and(bytes, vec_splat(15))),
                   vec_shuffle(probe.high, vec_high_nibbles(bytes)));
}

static ALWAYS_INLINE vec surviving(const struct probe *probes, size_t count, bool is_ascii,
                                   const uint8_t *text) {
    vec buckets = buckets_allowing(probes[0], vec_load(text + probes[0].offset), is_ascii);
    UNROLLED
    for (size_t i = 1; i < count; i++) {
        buckets = vec_and(buckets,
                          buckets_allowing(probes[i], vec_load(text + probes[i].offset), is_ascii));
    }
    return buckets;
}

/* In bounds: the span is of whole vectors, whose positions have all their probes in the text. */
static ALWAYS_INLINE void take_early_probes(const struct teddy *teddy, size_t early, bool is_ascii,
                                            const uint8_t *text, size_t span, vec *survivors,
                                            uint64_t *filled) {
    struct probe probes[MOST_EARLY_PROBES];
    UNROLLED
    for (size_t i = 0; i < early; i++) {
        probes[i] = load_probe(teddy, i);
    }
    for (size_t first = 0; first < span / VEC_BYTES; first += 64) {
        const size_t end = min_size(first + 64, span / VEC_BYTES);
        uint64_t bits = 0;
        _Pragma("GCC unroll 2") for (size_t block = first; block < end; block++) {
            prefetch_ahead(text + block * VEC_BYTES);
            survivors[block] = surviving(probes, early, is_ascii, text + block * VEC_BYTES);
            bits = 2 * bits + mask_any(vec_nonzero_lanes(survivors[block]));
        }
        filled[first / 64] = bits == 0 ? 0 : reversed_bits(bits) >> (64 - (end - first));
    }
}

static ALWAYS_INLINE void take_rough_probes(const struct teddy *teddy, bool is_ascii,
                                            const uint8_t *text, size_t span, uint64_t *filled) {
    struct rough_pass pass;
    pass.bank_count = 1;
    pass.count = MOST_EARLY_PROBES;
    pass.is_ascii = is_ascii;
    UNROLLED
    for (size_t i = 0; i < MOST_EARLY_PROBES; i++) {
        const struct probe probe = load_probe(teddy, i < teddy->count ? i : 0);
        pass.rows[0][i] = probe.low;
        pass.offsets[i] = probe.offset;
    }
    take_rough_pass(&pass, text, span, filled);
}

static ALWAYS_INLINE void take_by_count(const struct teddy *teddy, size_t early, bool is_ascii,
                                        const uint8_t *text, size_t span, vec *survivors,
                                        uint64_t *filled) {
    if (early == ROUGH_PROBES) {
        take_rough_probes(teddy, is_ascii, text, span, filled);
    } else if (early == 1) {
        take_early_probes(teddy, 1, is_ascii, text, span, survivors, filled);
    } else if (early == 2) {
        take_early_probes(teddy, 2, is_ascii, text, span, survivors, filled);
    } else if (early == 3) {
        take_early_probes(teddy, 3, is_ascii, text, span, survivors, filled);
    } else {
        take_early_probes(teddy, MOST_EARLY_PROBES, is_ascii, text, span, survivors, filled);
    }
}

static NEVER_INLINE size_t find_in_two_passes(const struct teddy *teddy, struct teddy_load *load,
                                              const uint8_t *text, size_t span,
                                              struct candidates *out) {
    vec survivors[TEDDY_SPAN / VEC_BYTES];
    struct block_list blocks;
    const size_t early = load->early_probes;
    if (teddy->is_ascii) {
        take_by_count(teddy, early, true, text, span, survivors, blocks.filled);
    } else {
        take_by_count(teddy, early, false, text, span, survivors, blocks.filled);
    }
    const size_t words = (span / VEC_BYTES + 63) / 64;
    for (size_t word = 0; word < words; word++) {
        uint64_t kept = 0;
        // NOLINTNEXTLINE(clang-analyzer-core.*): the first pass has set each word
        for (uint64_t filled = blocks.filled[word]; filled != 0; filled &= filled - 1) {
            const size_t block = 64 * word + lowest_bit(filled);
            vec buckets = early == ROUGH_PROBES ? vec_splat(UINT8_MAX) : survivors[block];
            for (size_t i = early; i < teddy->count; i++) {
                const struct probe probe = load_probe(teddy, i);
                buckets = vec_and(buckets, surviving(&probe, 1, false, text + block * VEC_BYTES));
            }
            blocks.masks[block] = vec_nonzero_lanes(buckets);
            kept |= (uint64_t)mask_any(blocks.masks[block]) << lowest_bit(filled);
        }
        load->wasted_bytes += VEC_BYTES * count_bits(blocks.filled[word] ^ kept);
        blocks.filled[word] = kept;
    }
    return list_candidates(&blocks, words, 0, span, out);
}

/* The positions from `at` on that pass the screen's probes, of the `count` that a needle fits at.
 */
static inline vec_mask screened(const struct teddy *teddy, const uint8_t *text, size_t length,
                                size_t at, size_t count) {
    vec buckets = vec_splat(UINT8_MAX);
    UNROLLED
    for (size_t i = 0; i < TEDDY_SCREEN_PROBES; i++) {
        const struct probe probe = load_probe(teddy, i);
        const vec bytes = vec_load_clamped(text, length, at + probe.offset);
        buckets = vec_and(buckets, buckets_allowing(probe, bytes, false));
    }
    const vec_mask mask = vec_nonzero_lanes(buckets);
    return count - at < VEC_BYTES ? mask_keep_first(mask, count - at) : mask;
}

size_t KERNEL(find_teddy)(const struct teddy *teddy, struct teddy_load *load, const uint8_t *text,
                          size_t length, size_t from, size_t to, struct candidates *out) {
    const size_t inner = min_size(to, excess(length + 1, teddy->reach));
    const size_t span = min_size(excess(inner, from), TEDDY_SPAN) / VEC_BYTES * VEC_BYTES;
    if (span >= 4 * VEC_BYTES) {
        return from + find_in_two_passes(teddy, load, text + from, span, out);
    }
    size_t count = 0;
    for (size_t at = from; at < to; at += VEC_BYTES) {
        for (vec_mask mask = screened(teddy, text, length, at, to); mask_any(mask);
             mask = mask_without_first(mask)) {
            out->offsets[count++] = (uint32_t)(at - from + mask_first(mask));
        }
    }
    out->count = count;
    return to;
}

bool KERNEL(screen_teddy)(const void *tables, const uint8_t *text, size_t length) {
    const struct teddy *teddy = tables;
    const size_t count = excess(length + 1, teddy->shortest);
    if (count < VEC_BYTES) {
        return mask_any(screened(teddy, text, length, 0, count));
    }
    struct probe probes[TEDDY_SCREEN_PROBES];
    UNROLLED
    for (size_t i = 0; i < TEDDY_SCREEN_PROBES; i++) {
        probes[i] = load_probe(teddy, i);
    }
    /* In bounds: these probes lie within the shortest needle. The last vector overlaps. */
    vec buckets = surviving(probes, TEDDY_SCREEN_PROBES, false, text + count - VEC_BYTES);
    for (size_t at = 0; at + VEC_BYTES < count; at += VEC_BYTES) {
        buckets = vec_or(buckets, surviving(probes, TEDDY_SCREEN_PROBES, false, text + at));
    }
    return mask_any(vec_nonzero_lanes(buckets));
}
