/* One pass over a block, which learns all that the search must know of its bytes. */
#ifndef TRAWL_CLI_INPUT_SURVEY_H
#define TRAWL_CLI_INPUT_SURVEY_H

#include "cli/common/memory.h"

#include <stdbool.h>
#include <stdint.h>

struct survey {
    bool has_nul, has_return, has_high_byte;
};

/* Where a text's newlines are, so that numbering a line takes no loop. Zeroed is empty. */
struct line_index {
    const uint64_t *newlines; /* a bit for each byte, and for the position past the last */
    const uint32_t *counts;   /* of those before each word */
    struct bytes room;
};

/* Also fills the index, unless that is NULL. The text has fewer than 2^32 lines. Where NUL ends
 * them, it stands for a newline in all that is said here, and `has_nul` means nothing. */
struct survey survey_text(const char *text, size_t length, char line_end, struct line_index *index);

/* `at` is at most the length. */
static inline size_t newlines_before(const struct line_index *index, size_t at) {
    /* Spelt out, since the builtin is a call where the CPU may lack the instruction. */
    const uint64_t ones = UINT64_C(0x0101010101010101);
    uint64_t bits = index->newlines[at / 64] & ((UINT64_C(1) << at % 64) - 1);
    bits -= bits >> 1 & ones * 0x55;
    bits = (bits & ones * 0x33) + (bits >> 2 & ones * 0x33);
    return index->counts[at / 64] + (size_t)(((bits + (bits >> 4)) & ones * 0x0F) * ones >> 56);
}

/* The first newline from `at` on, or the length. */
static inline size_t next_newline(const struct line_index *index, size_t at) {
    size_t word = at / 64;
    uint64_t bits = index->newlines[word] & UINT64_MAX << at % 64;
    while (bits == 0) {
        bits = index->newlines[++word];
    }
    return 64 * word + (size_t)__builtin_ctzll(bits);
}

#endif
