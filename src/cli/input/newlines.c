/* Plain loops that compilers turn into vector code, compiled a second time for AVX2. */
#include "cli/input/newlines.h"

#include <stdint.h>

#if defined(__x86_64__)
#define WIDE __attribute__((target("avx2")))
#define HAS_WIDE __builtin_cpu_supports("avx2")
#else
#define WIDE
#define HAS_WIDE 0
#endif

/* Byte-sized sums let a whole vector of comparisons be added at once. */
static inline __attribute__((always_inline)) size_t count_in(const char *text, size_t length,
                                                             char byte) {
    enum { LANES = 64, MOST_ROUNDS = 255 };
    size_t count = 0;
    while (length >= 4 * LANES) {
        uint8_t sums[LANES] = {0};
        for (size_t round = 0; round < MOST_ROUNDS && length >= LANES;
             round++, text += LANES, length -= LANES) {
            for (size_t i = 0; i < LANES; i++) {
                sums[i] = (uint8_t)(sums[i] + (text[i] == byte));
            }
        }
        uint16_t sum = 0;
        for (size_t i = 0; i < LANES; i++) {
            sum = (uint16_t)(sum + sums[i]);
        }
        count += sum;
    }
    uint8_t rest = 0;
    for (size_t i = 0; i < length; i++) {
        rest = (uint8_t)(rest + (text[i] == byte));
    }
    return count + rest;
}

static inline __attribute__((always_inline)) void
copy_in(char *restrict copy, const char *restrict text, size_t length) {
    for (size_t i = 0; i + 1 < length; i++) {
        copy[i] = (char)(text[i] ^ (-((text[i] == '\r') & (text[i + 1] == '\n')) & ('\r' ^ '\n')));
    }
    copy[length - 1] = (char)(text[length - 1] == '\r' ? '\n' : text[length - 1]);
}

WIDE static size_t count_wide(const char *text, size_t length, char byte) {
    return count_in(text, length, byte);
}

WIDE static void copy_wide(char *copy, const char *text, size_t length) {
    copy_in(copy, text, length);
}

size_t count_byte(const char *text, size_t length, char byte) {
    return HAS_WIDE ? count_wide(text, length, byte) : count_in(text, length, byte);
}

void copy_with_returns_as_newlines(char *copy, const char *text, size_t length) {
    if (HAS_WIDE) {
        copy_wide(copy, text, length);
    } else {
        copy_in(copy, text, length);
    }
}

void copy_with_nuls_as_newlines(char *restrict copy, const char *restrict text, size_t length) {
    for (size_t i = 0; i < length; i++) {
        copy[i] = (char)(text[i] == '\0' ? '\n' : text[i]);
    }
}
