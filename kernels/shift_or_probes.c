/* Shift-or for one pattern, with text positions as lanes.
 *
 * Loading the text at a probe's offset is the shift; ORing in its difference from the probe's byte
 * is the or. A lane that stays zero agrees with every probe. */
#include "kernels/block_list.h"

/* Vectors to a branch, while there are no candidates. */
#define ROUND_VECTORS 4
#define ROUND_BYTES (ROUND_VECTORS * VEC_BYTES)

/* With so few, noting a vector costs as much as testing it, so a whole round is noted at once. */
#define FEW_PROBES 3

/* Vectors to a branch in the screen. With the widest, most log lines take one round. */
#define SCREEN_VECTORS 3

/* A text this long is not in the nearer caches. There, 64-byte loads that straddle two cache lines
 * are slower than 32-byte ones. */
#define UNCACHED_BYTES ((size_t)4 << 20)

struct probe_vectors {
    size_t offsets[MAX_PROBES];
    vec bytes[MAX_PROBES];
    vec ignored_bits[MAX_PROBES];
    size_t count;
    bool caseless;
};

static ALWAYS_INLINE void load_probes(struct probe_vectors *probes, const struct probes *source,
                                      size_t count, bool caseless) {
    probes->count = count;
    probes->caseless = caseless;
    UNROLLED
    for (size_t i = 0; i < count; i++) {
        probes->offsets[i] = source->offsets[i];
        probes->bytes[i] = vec_splat(source->bytes[i]);
        probes->ignored_bits[i] = vec_splat(source->ignored_bits[i]);
    }
}

static ALWAYS_INLINE vec differences(const struct probe_vectors *probes, const uint8_t *text,
                                     size_t length, size_t at, bool near_end) {
    vec sum = vec_splat(0);
    UNROLLED
    for (size_t i = 0; i < probes->count; i++) {
        vec bytes = vec_load_text(text, length, at + probes->offsets[i], near_end);
        if (probes->caseless) {
            bytes = vec_or(bytes, probes->ignored_bits[i]);
        }
        sum = vec_or(sum, vec_xor(bytes, probes->bytes[i]));
    }
    return sum;
}

/* In bounds: the caller has VEC_BYTES positions left, and each has all its probes in the text. */
static ALWAYS_INLINE vec_mask agreeing(const struct probe_vectors *probes, const uint8_t *text,
                                       size_t at) {
    return vec_zero_lanes(differences(probes, text, 0, at, false));
}

/* Fewer than VEC_BYTES positions are left. Where it can, the vector is pulled back to overlap. */
static ALWAYS_INLINE vec_mask agreeing_in_tail(const struct probe_vectors *probes,
                                               const uint8_t *text, size_t length, size_t at,
                                               size_t to) {
    if (to >= VEC_BYTES) {
        return mask_drop_first(mask_drop_first(agreeing(probes, text, to - VEC_BYTES), 1),
                               VEC_BYTES - 1 - (to - at));
    }
    return mask_keep_first(vec_zero_lanes(differences(probes, text, length, at, true)), to - at);
}

static ALWAYS_INLINE void prefetch_round(const uint8_t *round) {
    UNROLLED
    for (size_t i = 0; i < ROUND_BYTES; i += WIDEST_VECTOR) {
        prefetch_ahead(round + i);
    }
}

/* One core fetches from memory half as fast again from several places as from one. So while a
 * stretch is searched, the next is asked for in stripes, side by side. */
static ALWAYS_INLINE void prefetch_stripes(const uint8_t *round) {
    enum { STRIPES = 4, STRIPE_BYTES = 8192, STRETCH = STRIPES * STRIPE_BYTES };
    const uintptr_t at = (uintptr_t)round;
    const uintptr_t turn = at % STRETCH / ROUND_BYTES;
    const uintptr_t wanted = at / STRETCH * STRETCH + 2 * STRETCH + turn % STRIPES * STRIPE_BYTES +
                             turn / STRIPES * ROUND_BYTES;
    UNROLLED
    for (size_t i = 0; i < ROUND_BYTES; i += WIDEST_VECTOR) {
        // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not be moved outside its array
        __builtin_prefetch((const void *)(wanted + i), 0, 2);
    }
}

/* Stops at the first round that holds a candidate, or with less than a round left. */
static ALWAYS_INLINE size_t skip_empty_rounds(const struct probe_vectors *probes,
                                              const uint8_t *text, size_t at, size_t to,
                                              bool is_uncached) {
    for (; at + ROUND_BYTES <= to; at += ROUND_BYTES) {
        if (is_uncached) {
            prefetch_stripes(text + at);
        } else {
            prefetch_round(text + at);
        }
        vec least = differences(probes, text, 0, at, false);
        UNROLLED
        for (size_t i = 1; i < ROUND_VECTORS; i++) {
            least = vec_min(least, differences(probes, text, 0, at + i * VEC_BYTES, false));
        }
        if (mask_any(vec_zero_lanes(least))) {
            break;
        }
    }
    return at;
}

/* The positions to pass before the first probe's loads stop straddling cache lines. */
static inline size_t misalignment(const struct probe_vectors *probes, const uint8_t *text) {
    return -(uintptr_t)(text + probes->offsets[0]) % VEC_BYTES;
}

static ALWAYS_INLINE size_t find_with(const struct probes *source, size_t count, bool caseless,
                                      const uint8_t *text, size_t length, size_t from, size_t to,
                                      struct candidates *out) {
    struct probe_vectors probes;
    load_probes(&probes, source, count, caseless);
    size_t at = from;
    if (to - from >= 2 * ROUND_BYTES) {
        const size_t head = misalignment(&probes, text + at);
        if (!mask_any(mask_keep_first(agreeing(&probes, text, at), head))) {
            at = skip_empty_rounds(&probes, text, at + head, to, length >= UNCACHED_BYTES);
        }
        to = min_size(to, at + BLOCK_LIST_SPAN);
    }
    const size_t first = at - from;
    struct block_list blocks;
    struct block_cursor cursor = {0};
    for (; count <= FEW_PROBES && at + ROUND_BYTES <= to; at += ROUND_BYTES) {
        prefetch_round(text + at);
        vec_mask masks[ROUND_VECTORS];
        UNROLLED
        for (size_t i = 0; i < ROUND_VECTORS; i++) {
            masks[i] = agreeing(&probes, text, at + i * VEC_BYTES);
        }
        note_blocks(&blocks, &cursor, masks, ROUND_VECTORS);
    }
    for (; at + VEC_BYTES <= to; at += VEC_BYTES) {
        prefetch_ahead(text + at);
        note_block(&blocks, &cursor, agreeing(&probes, text, at));
    }
    note_block(&blocks, &cursor, agreeing_in_tail(&probes, text, length, at, to));
    return from + list_candidates(&blocks, close_blocks(&blocks, cursor), first, to - from, out);
}

static ALWAYS_INLINE size_t find_by_count(const struct probes *probes, bool caseless,
                                          const uint8_t *text, size_t length, size_t from,
                                          size_t to, struct candidates *out) {
    switch (probes->count) {
    case 1:
        return find_with(probes, 1, caseless, text, length, from, to, out);
    case 2:
        return find_with(probes, 2, caseless, text, length, from, to, out);
    case 3:
        return find_with(probes, 3, caseless, text, length, from, to, out);
    case 4:
        return find_with(probes, 4, caseless, text, length, from, to, out);
    case 5:
    case 6:
        return find_with(probes, 6, caseless, text, length, from, to, out);
    default:
        return find_with(probes, MAX_PROBES, caseless, text, length, from, to, out);
    }
}

size_t KERNEL(find_probes)(const struct probes *probes, const uint8_t *text, size_t length,
                           size_t from, size_t to, struct candidates *out) {
#ifdef TIER_AVX512
    if (length >= UNCACHED_BYTES) {
        return find_probes_avx2(probes, text, length, from, to, out);
    }
#endif
    return probes->caseless ? find_by_count(probes, true, text, length, from, to, out)
                            : find_by_count(probes, false, text, length, from, to, out);
}

/* The last vectors of a round are pulled back to overlap, so that a line's length seldom decides a
 * branch. */
bool KERNEL(screen_probes)(const void *tables, const uint8_t *text, size_t length) {
    const struct probe_screen *screen = tables;
    struct probe_vectors probes;
    load_probes(&probes, &screen->probes, SCREEN_PROBES, true);
    const size_t count = excess(length + 1, screen->pattern_length);
    if (count < VEC_BYTES) {
        return mask_any(agreeing_in_tail(&probes, text, length, 0, count));
    }
    vec least = vec_splat(1);
    for (size_t at = 0; at < count; at += SCREEN_VECTORS * VEC_BYTES) {
        UNROLLED
        for (size_t i = 0; i < SCREEN_VECTORS; i++) {
            size_t start = min_size(at + i * VEC_BYTES, count - VEC_BYTES);
            least = vec_min(least, differences(&probes, text, 0, start, false));
        }
    }
    return mask_any(vec_zero_lanes(least));
}

static ALWAYS_INLINE void load_triple(struct probe_vectors *probes, const uint8_t *needle,
                                      size_t first, size_t second, size_t third) {
    probes->count = 3;
    probes->caseless = false;
    probes->offsets[0] = first;
    probes->offsets[1] = second;
    probes->offsets[2] = third;
    UNROLLED
    for (size_t i = 0; i < 3; i++) {
        probes->bytes[i] = vec_splat(needle[probes->offsets[i]]);
    }
}

/* Apart from the short case, so that it does not pay for this one's registers. */
static NEVER_INLINE size_t find_triple_in_vectors(const uint8_t *text, size_t count,
                                                  const uint8_t *needle, size_t first,
                                                  size_t second, size_t third) {
#ifdef TIER_AVX512
    if (count >= UNCACHED_BYTES) {
        return find_triple_avx2(text, count, needle, first, second, third);
    }
#endif
    struct probe_vectors probes;
    load_triple(&probes, needle, first, second, third);
    size_t at = 0;
    if (count >= 2 * ROUND_BYTES && !mask_any(agreeing(&probes, text, 0))) {
        at = skip_empty_rounds(&probes, text, misalignment(&probes, text), count,
                               count >= UNCACHED_BYTES);
    }
    for (; at < count; at += VEC_BYTES) {
        size_t start = min_size(at, count - VEC_BYTES);
        vec_mask mask = agreeing(&probes, text, start);
        if (mask_any(mask)) {
            return start + mask_first(mask);
        }
    }
    return count;
}

size_t KERNEL(find_triple)(const uint8_t *text, size_t count, const uint8_t *needle, size_t first,
                           size_t second, size_t third) {
    if (count >= VEC_BYTES) {
        return find_triple_in_vectors(text, count, needle, first, second, third);
    }
    vec sum = vec_or(
        vec_or(vec_xor(vec_load_clamped(text + first, count, 0), vec_splat(needle[first])),
               vec_xor(vec_load_clamped(text + second, count, 0), vec_splat(needle[second]))),
        vec_xor(vec_load_clamped(text + third, count, 0), vec_splat(needle[third])));
    vec_mask mask = mask_keep_first(vec_zero_lanes(sum), count);
    return mask_any(mask) ? mask_first(mask) : count;
}
