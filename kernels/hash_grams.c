/* Karp-Rabin over many windows at once: a 32-bit lane hashes one gram, as in gram_hash.h.
 *
 * Reading the filter costs far more than hashing, so it is a pass of its own over only the grams
 * that hold no foreign byte. No pass branches on the text. */
#include "kernels/gram_hash.h"
#include "kernels/vector/vector.h"

enum { ROUND_HASHES = 4 }; /* vectors of them */

struct hasher {
#ifdef VEC_HAS_PERMUTE
    vec_map foreign;
#else
    vec floors;
#endif
    vec head_factor, tail_factor, ignored_bits, digit_mask;
    size_t tail_offset;
    bool is_plain; /* a constant: no bits are ignored, and the digits are whole */
};

struct hashed_grams {
    uint32_t hashes[MAX_CANDIDATES + VEC_WORDS];
    uint32_t offsets[MAX_CANDIDATES + VEC_WORDS];
};

static ALWAYS_INLINE struct hasher hasher_of(const struct gram_tables *tables, bool is_plain) {
    return (struct hasher){
#ifdef VEC_HAS_PERMUTE
        .foreign = vec_load_map(&tables->foreign),
#else
        .floors = vec_load_row(tables->floors),
#endif
        .head_factor = vec_splat_word(tables->head_factor),
        .tail_factor = vec_splat_word(tables->tail_factor),
        .ignored_bits = vec_splat_word(tables->ignored_bits),
        .digit_mask = vec_splat_word(gram_digit_mask(tables)),
        .tail_offset = gram_tail_offset(tables),
        .is_plain = is_plain};
}

static ALWAYS_INLINE vec foreign_among(const struct hasher *hasher, vec bytes) {
#ifdef VEC_HAS_PERMUTE
    return vec_lookup(hasher->foreign, bytes);
#else
    return vec_excess(vec_shuffle(hasher->floors, bytes), bytes);
#endif
}

struct hashed_vector {
    vec hashes;
    word_mask keep;
};

/* The grams at at, at + 4, at + 8... */
static ALWAYS_INLINE struct hashed_vector hash_vector(const struct hasher *hasher,
                                                      const uint8_t *text, size_t length, size_t at,
                                                      bool near_end) {
    vec head = vec_held(vec_load_text(text, length, at, near_end));
    vec tail = vec_held(vec_load_text(text, length, at + hasher->tail_offset, near_end));
    vec foreign = vec_or(foreign_among(hasher, head), foreign_among(hasher, tail));
    if (!hasher->is_plain) {
        foreign = vec_and(foreign, hasher->digit_mask);
        head = vec_and(vec_or(head, hasher->ignored_bits), hasher->digit_mask);
        tail = vec_and(vec_or(tail, hasher->ignored_bits), hasher->digit_mask);
    }
    return (struct hashed_vector){vec_add_words(vec_multiply_words(head, hasher->head_factor),
                                                vec_multiply_words(tail, hasher->tail_factor)),
                                  vec_zero_words(foreign)};
}

/* Returns the new count. */
static ALWAYS_INLINE size_t append(struct hashed_grams *grams, size_t count,
                                   struct hashed_vector hashed, vec offsets, word_mask wanted) {
    const word_mask keep = hashed.keep & wanted;
    vec_compress_words(grams->hashes + count, hashed.hashes, keep);
    vec_compress_words(grams->offsets + count, offsets, keep);
    return count + word_count(keep);
}

/* The lanes whose bits are all set in their words of the filter. */
static ALWAYS_INLINE word_mask passing(vec hashes, vec words) {
    static const uint8_t single_bits[16] = {1, 2, 4, 8, 16, 32, 64, 128};
    const vec choice = vec_multiply_words(vec_xor(hashes, vec_shift_words_right(hashes, 16)),
                                          vec_splat_word(GRAM_BITS_FACTOR));
    const vec bits = vec_shuffle(vec_load_row(single_bits),
                                 vec_and(vec_shift_words_right(choice, 5), vec_splat(7)));
    return vec_zero_words(vec_and_not(bits, words));
}

/* Lists the grams that pass the filter. */
static void test_filter(const struct gram_tables *tables, struct hashed_grams *grams, size_t count,
                        struct candidates *out) {
    uint32_t words[MAX_CANDIDATES + VEC_WORDS];
    const uint32_t *filter = tables->filter;
    const unsigned shift = tables->index_shift;
    /* Scalar loads, because a gather is slower. Whole vectors of them mispredict less. */
    vec_store(grams->hashes + count, vec_splat(0));
    for (size_t first = 0; first < count; first += VEC_WORDS) {
        const uint32_t *hashes = opaque(grams->hashes + first);
        UNROLLED
        for (size_t i = 0; i < VEC_WORDS; i++) {
            words[first + i] = filter[hashes[i] >> shift];
        }
    }
    size_t passed = 0;
    for (size_t first = 0; first < count; first += 64) {
        const size_t taken = min_size(64, count - first);
        uint64_t bits = 0;
        for (size_t i = 0; i < taken; i += VEC_WORDS) {
            bits |=
                (uint64_t)passing(vec_load(grams->hashes + first + i), vec_load(words + first + i))
                << i;
        }
        for (bits &= first_bits(taken); bits != 0; bits &= bits - 1) {
            out->offsets[passed++] = grams->offsets[first + lowest_bit(bits)];
        }
    }
    out->count = passed;
}

/* Takes so many vectors of text. It hashes them all before it stores any: where they go depends on
 * the text, and a CPU may hold later loads back until it knows. */
static ALWAYS_INLINE size_t take_vectors(const struct hasher *hasher, size_t stride, size_t vectors,
                                         const uint8_t *text, vec offsets,
                                         struct hashed_grams *grams, size_t count) {
    const size_t phases = 4 / stride;
    struct hashed_vector hashed[ROUND_HASHES];
    UNROLLED
    for (size_t i = 0; i < vectors * phases; i++) {
        const size_t first = i / phases * VEC_BYTES + i % phases * stride;
        hashed[i] = hash_vector(hasher, text, 0, first + stride - 1, false);
    }
    UNROLLED
    for (size_t i = 0; i < vectors * phases; i++) {
        const size_t first = i / phases * VEC_BYTES + i % phases * stride;
        count =
            append(grams, count, hashed[i], vec_add_words(offsets, vec_splat_word((uint32_t)first)),
                   first_words(VEC_WORDS));
    }
    return count;
}

/* Takes the last groups, from `at` up to `to`, with loads that stop at the text's end. */
static NEVER_INLINE size_t hash_near_end(const struct gram_tables *tables, const uint8_t *text,
                                         size_t length, struct extent groups, vec offsets,
                                         struct hashed_grams *grams, size_t count) {
    const struct hasher hasher = hasher_of(tables, false);
    for (size_t at = groups.start; at < groups.end; at += VEC_BYTES) {
        for (size_t phase = 0; phase < 4; phase += tables->stride) {
            count =
                append(grams, count,
                       hash_vector(&hasher, text, length, at + phase + tables->stride - 1, true),
                       vec_or(offsets, vec_splat_word((uint32_t)phase)),
                       first_words((groups.end - at + 3 - phase) / 4));
        }
        offsets = vec_add_words(offsets, vec_splat_word(VEC_BYTES));
    }
    return count;
}

static ALWAYS_INLINE size_t find_with(const struct gram_tables *tables, size_t stride,
                                      bool is_plain, const uint8_t *text, size_t length,
                                      size_t from, size_t to, struct candidates *out) {
    const struct hasher hasher = hasher_of(tables, is_plain);
    struct hashed_grams grams;
    size_t count = 0;
    size_t at = from;
    vec offsets = vec_multiply_words(vec_word_indexes(), vec_splat_word(4));
    /* In bounds: a lane loads only its gram, or four bytes if that is shorter. */
    const size_t inner = tables->length >= 4 ? to : min_size(to, excess(length, 3));
    const size_t round = ROUND_HASHES * stride / 4 * VEC_BYTES;
    const size_t most = MAX_CANDIDATES - 3 * VEC_BYTES;
    for (; at + round <= inner && count <= most; at += round) {
        UNROLLED
        for (size_t i = 0; i < round; i += WIDEST_VECTOR) {
            prefetch_ahead(text + at + i);
        }
        count = take_vectors(&hasher, stride, round / VEC_BYTES, text + at, offsets, &grams, count);
        offsets = vec_add_words(offsets, vec_splat_word((uint32_t)round));
    }
    for (; at + VEC_BYTES <= inner && count <= most; at += VEC_BYTES) {
        count = take_vectors(&hasher, stride, 1, text + at, offsets, &grams, count);
        offsets = vec_add_words(offsets, vec_splat_word(VEC_BYTES));
    }
    if (at + VEC_BYTES <= inner) {
        to = at;
    } else if (at >= VEC_BYTES && tables->length >= 4) {
        /* The last vector is pulled back, by the lanes that it does not need. */
        UNROLLED
        for (size_t phase = 0; phase < 4; phase += stride) {
            const size_t spare = VEC_WORDS - (to - at + 3 - phase) / 4;
            count = append(
                &grams, count,
                hash_vector(&hasher, text, length, at + phase + stride - 1 - 4 * spare, false),
                vec_add_words(offsets, vec_splat_word((uint32_t)(phase - 4 * spare))),
                ~first_words(spare));
        }
    } else {
        count =
            hash_near_end(tables, text, length, (struct extent){at, to}, offsets, &grams, count);
    }
    test_filter(tables, &grams, count, out);
    return to;
}

static ALWAYS_INLINE size_t find_by_stride(const struct gram_tables *tables, bool is_plain,
                                           const uint8_t *text, size_t length, size_t from,
                                           size_t to, struct candidates *out) {
    switch (tables->stride) {
    case 1:
        return find_with(tables, 1, is_plain, text, length, from, to, out);
    case 2:
        return find_with(tables, 2, is_plain, text, length, from, to, out);
    default:
        return find_with(tables, MAX_STRIDE, is_plain, text, length, from, to, out);
    }
}

size_t KERNEL(find_grams)(const struct gram_tables *tables, const uint8_t *text, size_t length,
                          size_t from, size_t to, struct candidates *out) {
    return tables->ignored_bits == 0 && tables->length >= 4
               ? find_by_stride(tables, true, text, length, from, to, out)
               : find_by_stride(tables, false, text, length, from, to, out);
}
