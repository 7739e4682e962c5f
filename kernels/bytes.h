/* Word-sized loads and small helpers that compile to single instructions. */
#ifndef TRAWL_KERNELS_BYTES_H
#define TRAWL_KERNELS_BYTES_H

#include <stddef.h>
#include <stdint.h>
#include <string.h>

/* For functions whose constant arguments select a variant: they only specialise once inlined. */
#define ALWAYS_INLINE inline __attribute__((always_inline))
#define NEVER_INLINE __attribute__((noinline))
#define RARELY(condition) __builtin_expect(!!(condition), 0)
#ifdef KEEPS_LOOPS_ROLLED /* for the fuzzers, where clang would take minutes over the copies */
#define UNROLLED
#else
#define UNROLLED _Pragma("GCC unroll 16")
#endif

#define EVERY_BYTE UINT64_C(0x0101010101010101)

static inline size_t min_size(size_t a, size_t b) {
    return a < b ? a : b;
}

static inline size_t max_size(size_t a, size_t b) {
    return a > b ? a : b;
}

/* `if_so` or `if_not`, by a conditional move. The empty statement hides the condition from a
 * compiler that would join several such choices into one branch. */
static ALWAYS_INLINE size_t choose(size_t condition, size_t if_so, size_t if_not) {
    __asm__("" : "+r"(condition));
    return condition != 0 ? if_so : if_not;
}

/* The same pointer, which the compiler cannot then fold into a later sum. */
static ALWAYS_INLINE const void *opaque(const void *pointer) {
    __asm__("" : "+r"(pointer));
    return pointer;
}

/* a - b, or 0 where that would be negative. */
static inline size_t excess(size_t a, size_t b) {
    return a > b ? a - b : 0;
}

/* Loads are little-endian everywhere, so that the first byte is always the lowest. */
static inline uint64_t load64(const uint8_t *bytes) {
    uint64_t word;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    return word;
}

static inline void store64(uint8_t *bytes, uint64_t word) {
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap64(word);
#endif
    memcpy(bytes, &word, sizeof word);
}

static inline uint32_t load32(const uint8_t *bytes) {
    uint32_t word;
    memcpy(&word, bytes, sizeof word);
#if __BYTE_ORDER__ == __ORDER_BIG_ENDIAN__
    word = __builtin_bswap32(word);
#endif
    return word;
}

/* The eight bytes at `at`. Those at or past `length` are not touched, and read as zero. */
static inline uint64_t load64_clamped(const uint8_t *text, size_t length, size_t at) {
    if (at + 8 <= length) {
        return load64(text + at);
    }
    if (at >= length) {
        return 0;
    }
    if (length >= 8) {
        return load64(text + length - 8) >> (8 * (at + 8 - length));
    }
    /* Loads that overlap, since a loop's end would be mispredicted. */
    const size_t last = length - 1;
    const uint64_t word = length >= 4 ? load32(text) | (uint64_t)load32(text + length - 4)
                                                           << (8 * (length - 4))
                                      : text[0] | (uint64_t)text[length / 2] << (8 * (length / 2)) |
                                            (uint64_t)text[last] << (8 * last);
    return word >> (8 * at);
}

/* Asks for the text some way ahead, since the CPU's own prefetcher falls behind these loops and
 * stops at each page. A prefetch is a hint: past the text's end it reads nothing and cannot fault.
 */
static inline void prefetch_ahead(const uint8_t *bytes) {
    enum { DISTANCE = 4096 };
    // NOLINTNEXTLINE(performance-no-int-to-ptr): a pointer may not be moved outside its array
    __builtin_prefetch((const void *)((uintptr_t)bytes + DISTANCE));
}

/* A mask of the first `count` bytes of a word. */
static inline uint64_t first_bytes(size_t count) {
    return count >= 8 ? UINT64_MAX : (UINT64_C(1) << (8 * count)) - 1;
}

/* `word` must not be zero. */
static inline unsigned lowest_bit(uint64_t word) {
    return (unsigned)__builtin_ctzll(word);
}

static inline unsigned highest_bit(uint64_t word) {
    return 63 - (unsigned)__builtin_clzll(word);
}

/* A mask of the first `count` bits of a word. */
static inline uint64_t first_bits(size_t count) {
    return count >= 64 ? UINT64_MAX : (UINT64_C(1) << count) - 1;
}

/* Spelt out, since the builtin is a call where the CPU may lack the instruction. Compilers know
 * this form, and use the instruction where they may. */
static inline size_t count_bits(uint64_t word) {
    word -= word >> 1 & EVERY_BYTE * 0x55;
    word = (word & EVERY_BYTE * 0x33) + (word >> 2 & EVERY_BYTE * 0x33);
    return (size_t)(((word + (word >> 4)) & EVERY_BYTE * 0x0F) * EVERY_BYTE >> 56);
}

static inline uint64_t reversed_bits(uint64_t word) {
    word = (word >> 1 & EVERY_BYTE * 0x55) | (word & EVERY_BYTE * 0x55) << 1;
    word = (word >> 2 & EVERY_BYTE * 0x33) | (word & EVERY_BYTE * 0x33) << 2;
    return __builtin_bswap64((word >> 4 & EVERY_BYTE * 0x0F) | (word & EVERY_BYTE * 0x0F) << 4);
}

/* The least number of bits that can index `count` things. */
static inline unsigned bits_to_index(size_t count) {
    return count <= 1 ? 0 : 64 - (unsigned)__builtin_clzll(count - 1);
}

#endif
