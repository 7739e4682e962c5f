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
