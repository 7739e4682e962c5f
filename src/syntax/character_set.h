/* A finished class, such as [a-z] or \pL: a set of bytes, or else a set of characters. */
#ifndef TRAWL_SYNTAX_CHARACTER_SET_H
#define TRAWL_SYNTAX_CHARACTER_SET_H

#include "base/utf8.h"
#include "kernels/byte_set.h"
#include "syntax/unicode.h"

/* The code of a stray byte, which is one that is part of no valid character. It follows all others,
 * so a set holds the stray bytes as it does any character: in its last range. */
enum { NO_CODE = LAST_CODE + 1 };

/* 0x80 to 0xBF. */
#define CONTINUATION_BYTES ((struct byte_set){.words = {0, 0, EVERY_BYTE * 15, EVERY_BYTE * 15}})

/* What \w matches in ASCII. */
static inline struct byte_set word_bytes(void) {
    return (struct byte_set){.rows = {0xA8, 0xF8, 0xF8, 0xF8, 0xF8, 0xF8, 0xF8, 0xF8, 0xF8, 0xF8,
                                      0xF0, 0x50, 0x50, 0x50, 0x50, 0x70}};
}

/* A set of bytes has no ranges. A set of characters has no byte past ASCII, and is called wide if
 * it has ranges. */
struct character_set {
    bool has_byte[256];
    struct byte_set bytes;           /* the same, for the kernels */
    struct byte_set first_bytes;     /* those, and all that its other members start with */
    const struct code_range *ranges; /* its characters past ASCII, ascending */
    uint32_t range_count;
};

static inline bool is_wide_set(const struct character_set *set) {
    return set->range_count > 0;
}

static inline bool has_stray_bytes(const struct character_set *set) {
    return is_wide_set(set) && set->ranges[set->range_count - 1].last == NO_CODE;
}

/* The code is past ASCII. */
static inline bool set_has_wide(const struct character_set *set, uint32_t code) {
    return ranges_hold(set->ranges, set->range_count, code);
}

#endif
