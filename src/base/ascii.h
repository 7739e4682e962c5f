/* Case and word characters in ASCII, whatever the locale. */
#ifndef TRAWL_BASE_ASCII_H
#define TRAWL_BASE_ASCII_H

#include "kernels/bytes.h"

#include <stdbool.h>

enum { CASE_BIT = 0x20 };

static inline bool is_letter(uint8_t byte) {
    return (unsigned)((byte | CASE_BIT) - 'a') < 26;
}

static inline bool is_word_byte(uint8_t byte) {
    return is_letter(byte) || (unsigned)(byte - '0') < 10 || byte == '_';
}

static inline uint8_t to_lower(uint8_t byte) {
    return is_letter(byte) ? byte | CASE_BIT : byte;
}

/* The byte itself if it has no other case. */
static inline uint8_t other_case(uint8_t byte) {
    return is_letter(byte) ? byte ^ CASE_BIT : byte;
}

/* to_lower on eight bytes. Each sum carries into a byte's top bit from a threshold on. */
static inline uint64_t word_to_lower(uint64_t word) {
    uint64_t low = word & EVERY_BYTE * 0x7F;
    uint64_t from_a = low + EVERY_BYTE * (0x80 - 'A');
    uint64_t past_z = low + EVERY_BYTE * (0x7F - 'Z');
    return word | (from_a & ~past_z & ~word & EVERY_BYTE * 0x80) >> 2;
}

#endif
