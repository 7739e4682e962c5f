/* Karp-Rabin over many windows at once: a 32-bit lane hashes one gram, as in gram_hash.h.
 *
 * Reading the filter costs far more than hashing, so it is a pass of its own over only the grams
 * that hold no foreign byte. No pass branches on the text. */
#include "kernels/gram_hash.h"
#include "kernels/vector/vector.h"

struct hasher {
    vec_map foreign;
    vec ignored_bits, digit_mask;
    size_t tail_offset;
};

struct hashed_grams {
    uint32_t hashes[MAX_CANDIDATES + VEC_WORDS];
    uint32_t offsets[MAX_CANDIDATES + VEC_WORDS];
};

/* Appends the `wanted` grams among those at at, at + 4, at + 8..., and returns the new count. */
static ALWAYS_INLINE size_t hash_vector(const struct hasher *hasher, const uint8_t *text,
                                        size_t length, size_t at, bool near_end, vec offsets,
                                        word_mask wanted, struct hashed_grams *grams,
                                        size_t count) {
    vec head = vec_load_text(text, length, at, near_end);
    vec tail = vec_load_text(text, length, at + hasher->tail_offset, near_end);
    vec foreign = vec_or(vec_lookup(hasher->foreign, head), vec_lookup(hasher->foreign, tail));
    word_mask keep = vec_zero_words(vec_and(foreign, hasher->digit_mask)) & wanted;
    head = vec_and(vec_or(head, hasher->ignored_bits), hasher->digit_mask);
    tail = vec_and(vec_or(tail, hasher->ignored_bits), hasher->digit_mask);
    vec hashes = vec_add_words(vec_multiply_words(head, vec_splat_word(GRAM_HEAD_FACTOR)),
                               vec_multiply_words(tail, vec_splat_word(GRAM_TAIL_FACTOR)));
    vec_compress_words(grams->hashes + count, hashes, keep);
    vec_compress_words(grams->offsets + count, offsets, keep);
    return count + word_count(keep);
}

/* Lists the grams whose bits are all set in the filter. */
static void test_filter(const struct gram_tables *tables, struct hashed_grams *grams, size_t count,
                        struct candidates *out) {
    static const uint8_t single_bits[16] = {1, 2, 4, 8, 16, 32, 64, 128};
    uint32_t words[MAX_CANDIDATES + VEC_WORDS];
    const uint32_t *filter = tables->filter;
    unsigned shift = tables->index_shift;
    /* Scalar loads, because a gather is slower. */
    for (size_t i = 0; i < count; i++) {
        words[i] = filter[grams->hashes[i] >> shift];
    }
    vec_store(words + count, vec_splat(0)); /* so that the last vector's spare lanes fail */
    size_t passed = 0;
    for (size_t i = 0; i < count; i += VEC_WORDS) {
        vec hashes = vec_load(grams->hashes + i);
        vec choice = vec_multiply_words(vec_xor(hashes, vec_shift_words_right(hashes, 16)),
                                        vec_splat_word(GRAM_BITS_FACTOR));
        vec bits = vec_shuffle(vec_load_row(single_bits),
                               vec_and(vec_shift_words_right(choice, 5), vec_splat(7)));
        word_mask keep = vec_zero_words(vec_and_not(bits, vec_load(words + i)));
        vec_compress_words(out->offsets + passed, vec_load(grams->offsets + i), keep);
        passed += word_count(keep);
    }
    out->count = passed;
}

static ALWAYS_INLINE size_t find_with(const struct gram_tables *tables, size_t stride,
                                      const uint8_t *text, size_t length, size_t from, size_t to,
                                      struct candidates *out) {
    const struct hasher hasher = {
        vec_load_map(&tables->foreign), vec_splat_word(tables->ignored_bits),
        vec_splat_word(gram_digit_mask(tables)), gram_tail_offset(tables)};
    struct hashed_grams grams;
    size_t count = 0;
    size_t at = from;
    vec offsets = vec_multiply_words(vec_word_indexes(), vec_splat_word(4));
    /* In bounds: a vector's last load starts 3 + tail_offset bytes into it. */
    size_t inner = min_size(to, excess(length, 3 + hasher.tail_offset));
    for (; at + VEC_BYTES <= inner && count <= MAX_CANDIDATES - VEC_BYTES; at += VEC_BYTES) {
        prefetch_ahead(text + at);
        UNROLLED
        for (size_t phase = 0; phase < 4; phase += stride) {
            count = hash_vector(&hasher, text, length, at + phase + stride - 1, false,
                                vec_or(offsets, vec_splat_word((uint32_t)phase)),
                                first_words(VEC_WORDS), &grams, count);
        }
        offsets = vec_add_words(offsets, vec_splat_word(VEC_BYTES));
    }
    for (; at < to && count <= MAX_CANDIDATES - VEC_BYTES; at += VEC_BYTES) {
        UNROLLED
        for (size_t phase = 0; phase < 4; phase += stride) {
            count = hash_vector(&hasher, text, length, at + phase + stride - 1, true,
                                vec_or(offsets, vec_splat_word((uint32_t)phase)),
                                first_words((to - at + 3 - phase) / 4), &grams, count);
        }
        offsets = vec_add_words(offsets, vec_splat_word(VEC_BYTES));
    }
    test_filter(tables, &grams, count, out);
    return min_size(at, to);
}

size_t KERNEL(find_grams)(const struct gram_tables *tables, const uint8_t *text, size_t length,
                          size_t from, size_t to, struct candidates *out) {
    switch (tables->stride) {
    case 1:
        return find_with(tables, 1, text, length, from, to, out);
    case 2:
        return find_with(tables, 2, text, length, from, to, out);
    default:
        return find_with(tables, MAX_STRIDE, text, length, from, to, out);
    }
}
