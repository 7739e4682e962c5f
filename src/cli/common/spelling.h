/* Ways to write out numbers and bytes. */
#ifndef TRAWL_CLI_COMMON_SPELLING_H
#define TRAWL_CLI_COMMON_SPELLING_H

#include "cli/common/memory.h"

#include <stdbool.h>
#include <stdint.h>

/* The length of the UTF-8 character that a nonempty text starts with, or 0 if it is invalid. */
size_t character_length(const char *text, size_t length);

bool is_utf8(const char *text, size_t length);

static inline void add_string(struct bytes *out, const char *text) {
    bytes_add(out, text, strlen(text));
}

static inline void add_byte(struct bytes *out, char byte) {
    *bytes_room(out, 1) = byte;
    out->length++;
}

enum { NUMBER_BYTES = 20 };

char *spell_long_number(char *out, uint64_t number);

/* Writes a number's digits where there is room for NUMBER_BYTES, and returns their end. Up to eight
 * are split off side by side in one word: into halves, quarters and then bytes. */
static inline char *spell_number(char *out, uint64_t number) {
    if (number == 0 || number >= 100000000 || __BYTE_ORDER__ != __ORDER_LITTLE_ENDIAN__) {
        return spell_long_number(out, number);
    }
    const uint64_t fours = number / 10000 | number % 10000 << 32;
    const uint64_t hundreds = fours * 10486 >> 20 & UINT64_C(0x0000007F0000007F);
    const uint64_t twos = hundreds | (fours - 100 * hundreds) << 16;
    const uint64_t tens = twos * 103 >> 10 & UINT64_C(0x000F000F000F000F);
    const uint64_t digits = tens | (twos - 10 * tens) << 8;
    const unsigned zeros = (unsigned)__builtin_ctzll(digits) / 8;
    const uint64_t text = (digits + UINT64_C(0x3030303030303030)) >> 8 * zeros;
    memcpy(out, &text, sizeof text);
    return out + sizeof text - zeros;
}

void add_number(struct bytes *out, uint64_t number);
void add_plain(struct bytes *out, const char *text, size_t length);

/* With \xNN for what a terminal might obey, and for invalid UTF-8. Tabs stay. */
void add_harmless(struct bytes *out, const char *text, size_t length);

/* As it is, if that makes one harmless word. Else harmless and in quotes, with \" and \\. */
void add_word(struct bytes *out, const char *text, size_t length);

/* A JSON string, with U+FFFD for each invalid byte. Returns false if there was one. */
bool add_json_string(struct bytes *out, const char *text, size_t length);

/* A JSON string that holds the bytes in base64. */
void add_base64(struct bytes *out, const char *text, size_t length);

/* "NAME":"TEXT", and where that loses bytes, also "NAME_base64" with them all. */
void add_json_member(struct bytes *out, const char *name, const char *text, size_t length);

#endif
