/* It is written twice: on 16-byte vectors, which every CPU has, and for AVX2.
 *
 * A mapped file comes in from memory during this pass. One core fetches half as fast again from
 * several places as from one, so the text is cut into stripes, which are read side by side. */
#include "cli/input/survey.h"

#if defined(__x86_64__)
#include <immintrin.h>
#elif defined(__AARCH64EL__)
#include <arm_neon.h>
#endif

#define INLINE static inline __attribute__((always_inline))

enum { WORD_BYTES = 64, STRIPES = 4 };

typedef signed char narrow __attribute__((vector_size(16), aligned(1), may_alias));

/* What has been seen so far, in each lane. */
struct narrow_tally {
    narrow nuls, returns, all;
};

/* A bit for each lane that has its sign. */
INLINE uint64_t narrow_signs(narrow lanes) {
#if defined(__x86_64__)
    return (uint64_t)_mm_movemask_epi8((__m128i)lanes);
#elif defined(__AARCH64EL__)
    const uint8x16_t weights = {1, 2, 4, 8, 16, 32, 64, 128, 1, 2, 4, 8, 16, 32, 64, 128};
    const uint8x16_t bits = vandq_u8((uint8x16_t)(lanes < 0), weights);
    return vaddv_u8(vget_low_u8(bits)) | (uint64_t)vaddv_u8(vget_high_u8(bits)) << 8;
#else
    uint64_t bits = 0;
    for (size_t i = 0; i < sizeof lanes; i++) {
        bits |= (uint64_t)(lanes[i] < 0) << i;
    }
    return bits;
#endif
}

/* Returns the newlines among 64 bytes. */
INLINE uint64_t take_narrow(struct narrow_tally *tally, const char *text, char line_end) {
    uint64_t newlines = 0;
    _Pragma("GCC unroll 4") for (size_t i = 0; i < WORD_BYTES; i += sizeof(narrow)) {
        const narrow bytes = *(const narrow *)(text + i);
        tally->nuls |= bytes == 0;
        tally->returns |= bytes == '\r';
        tally->all |= bytes;
        newlines |= narrow_signs(bytes == (signed char)line_end) << i;
    }
    return newlines;
}

/* Takes the words [first, end). It stores their newlines unless that is NULL. */
static void survey_narrow(struct survey *survey, const char *text, size_t first, size_t end,
                          uint64_t *newlines, char line_end) {
    struct narrow_tally tally = {0};
    for (size_t word = first; word < end; word++) {
        const uint64_t found = take_narrow(&tally, text + word * WORD_BYTES, line_end);
        if (newlines != NULL) {
            newlines[word] = found;
        }
    }
    survey->has_nul |= narrow_signs(tally.nuls) != 0;
    survey->has_return |= narrow_signs(tally.returns) != 0;
    survey->has_high_byte |= narrow_signs(tally.all) != 0;
}

INLINE void count_before_each(uint32_t *counts, const uint64_t *newlines, size_t words) {
    uint32_t count = 0;
    for (size_t word = 0; word < words; word++) {
        counts[word] = count;
        count += (uint32_t)__builtin_popcountll(newlines[word]);
    }
}

#if defined(__x86_64__)
#define WIDE __attribute__((target("avx2,popcnt")))
#define HAS_WIDE __builtin_cpu_supports("avx2")

WIDE INLINE uint64_t wide_signs(__m256i lanes) {
    return (uint32_t)_mm256_movemask_epi8(lanes);
}

/* Returns how many of the first words it took. */
WIDE static size_t survey_wide(struct survey *survey, const char *text, size_t words,
                               uint64_t *newlines, char line_end) {
    const __m256i newline = _mm256_set1_epi8(line_end);
    const __m256i carriage_return = _mm256_set1_epi8('\r');
    __m256i least = carriage_return;
    __m256i returns = _mm256_setzero_si256();
    __m256i all = _mm256_setzero_si256();
    const size_t stripe = words / STRIPES;
    for (size_t step = 0; step < stripe; step++) {
        _Pragma("GCC unroll 4") for (size_t i = 0; i < STRIPES; i++) {
            const size_t word = i * stripe + step;
            const __m256i low = _mm256_loadu_si256((const void *)(text + word * WORD_BYTES));
            const __m256i high =
                _mm256_loadu_si256((const void *)(text + word * WORD_BYTES + sizeof low));
            least = _mm256_min_epu8(least, _mm256_min_epu8(low, high));
            returns |=
                _mm256_cmpeq_epi8(low, carriage_return) | _mm256_cmpeq_epi8(high, carriage_return);
            all |= low | high;
            if (newlines != NULL) {
                newlines[word] = wide_signs(_mm256_cmpeq_epi8(low, newline)) |
                                 wide_signs(_mm256_cmpeq_epi8(high, newline)) << sizeof low;
            }
        }
    }
    survey->has_nul |= wide_signs(_mm256_cmpeq_epi8(least, _mm256_setzero_si256())) != 0;
    survey->has_return |= wide_signs(returns) != 0;
    survey->has_high_byte |= wide_signs(all) != 0;
    return STRIPES * stripe;
}
#else
#define WIDE
#define HAS_WIDE 0
#define survey_wide(survey, text, words, newlines, line_end) 0
#endif

WIDE static void count_wide(uint32_t *counts, const uint64_t *newlines, size_t words) {
    count_before_each(counts, newlines, words);
}

struct survey survey_text(const char *text, size_t length, char line_end,
                          struct line_index *index) {
    struct survey survey = {0};
    const size_t words = length / WORD_BYTES;
    void *room = index != NULL
                     ? bytes_room(&index->room, (words + 1) * (sizeof(uint64_t) + sizeof(uint32_t)))
                     : NULL;
    uint64_t *newlines = room;
    const size_t taken = HAS_WIDE ? survey_wide(&survey, text, words, newlines, line_end) : 0;
    survey_narrow(&survey, text, taken, words, newlines, line_end);
    /* A newline past the end stops next_newline. */
    char last[WORD_BYTES];
    memset(last, line_end, sizeof last);
    memcpy(last, text + words * WORD_BYTES, length % WORD_BYTES);
    survey_narrow(&survey, last, 0, 1, index != NULL ? newlines + words : NULL, line_end);
    if (index != NULL) {
        uint32_t *counts = (void *)(newlines + words + 1);
        if (HAS_WIDE) {
            count_wide(counts, newlines, words + 1);
        } else {
            count_before_each(counts, newlines, words + 1);
        }
        index->newlines = newlines;
        index->counts = counts;
    }
    return survey;
}
