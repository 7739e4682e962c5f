/* Strict UTF-8: no overlong forms, no surrogates, nothing past U+10FFFF. */
#ifndef TRAWL_BASE_UTF8_H
#define TRAWL_BASE_UTF8_H

#include <stdbool.h>
#include <stddef.h>
#include <stdint.h>

enum { LAST_ASCII = 0x7F, LAST_CODE = 0x10FFFF, LONGEST_CHARACTER = 4 };

static inline bool is_continuation(uint8_t byte) {
    return (byte & 0xC0) == 0x80;
}

enum { FIRST_THREE_BYTE_CODE = 0x800 };

/* The length that a character's first byte announces. */
static inline size_t utf8_announced(uint8_t first) {
    return first < 0xC0 ? 1 : first < 0xE0 ? 2 : first < 0xF0 ? 3 : 4;
}

static inline size_t utf8_length(uint32_t code) {
    return code <= LAST_ASCII ? 1 : code < FIRST_THREE_BYTE_CODE ? 2 : code < 0x10000 ? 3 : 4;
}

/* Returns the length of the character that a nonempty text starts with, or 0 if it is invalid. */
static inline size_t utf8_decode(const uint8_t *text, size_t length, uint32_t *code) {
    const size_t count = utf8_announced(text[0]);
    *code = text[0];
    if (count == 1 || count > length || text[0] > 0xF4) {
        return text[0] <= LAST_ASCII;
    }
    *code &= 0x7FU >> count;
    for (size_t i = 1; i < count; i++) {
        if (!is_continuation(text[i])) {
            return 0;
        }
        *code = *code << 6 | (text[i] & 0x3FU);
    }
    bool is_surrogate = *code >= 0xD800 && *code <= 0xDFFF;
    return utf8_length(*code) == count && *code <= LAST_CODE && !is_surrogate ? count : 0;
}

static inline size_t utf8_encode(uint32_t code, uint8_t *out) {
    const size_t count = utf8_length(code);
    for (size_t i = count - 1; i > 0; i--, code >>= 6) {
        out[i] = (uint8_t)(0x80 | (code & 0x3F));
    }
    out[0] = (uint8_t)(count == 1 ? code : 0xFF00U >> count | code);
    return count;
}

/* The length without a last character that more bytes might yet complete. */
static inline size_t utf8_settled_length(const uint8_t *text, size_t length) {
    for (size_t back = 1; back < LONGEST_CHARACTER && back <= length; back++) {
        if (!is_continuation(text[length - back])) {
            return utf8_announced(text[length - back]) > back ? length - back : length;
        }
    }
    return length;
}

/* The same, but it keeps bytes that can begin no valid character. Some valid ending is all least
 * continuations or all greatest ones. */
static inline size_t utf8_open_start(const uint8_t *text, size_t length) {
    const size_t start = utf8_settled_length(text, length);
    for (unsigned filler = 0x80; filler <= 0xBF && start < length; filler += 0x3F) {
        uint8_t bytes[LONGEST_CHARACTER];
        for (size_t i = 0; i < sizeof bytes; i++) {
            bytes[i] = start + i < length ? text[start + i] : (uint8_t)filler;
        }
        if (utf8_decode(bytes, sizeof bytes, &(uint32_t){0}) > 0) {
            return start;
        }
    }
    return length;
}

#endif
