/* The tables of a bit NFA. Each vector has `words` words. */
#ifndef TRAWL_REGEX_RULES_BIT_NFA_TABLES_H
#define TRAWL_REGEX_RULES_BIT_NFA_TABLES_H

#include "regex/rules/bit_nfa.h"

enum { MOST_NFA_WORDS = MOST_NFA_BITS / 64 };

enum nfa_vector {
    STARTS,
    LOOKS,
    ALL_BITS,
    /* Of the bits that read, those that lead to the next bit, to themselves, and anywhere else. */
    SHIFTS,
    LOOPS,
    JUMPS,
    NFA_VECTORS
};

struct word_range {
    size_t first, end;
};

/* Any range widens this to itself. */
#define NO_WORDS ((struct word_range){MOST_NFA_WORDS, 0})

struct bit_nfa {
    size_t words;
    uint64_t match_bit; /* in the last word */
    struct word_range start_range;
    const uint64_t *vectors; /* by nfa_vector */
    const uint64_t *takers;  /* for each class, the bits that read it; none if it must be decoded */
    /* Two vectors for each jump: the bits that make it, and where it leads. All of a counted
     * repeat's bits share one. A look's jump is all that follows it. */
    const uint64_t *jumps;
    const struct word_range *jump_ranges; /* of where each leads */
    const uint16_t *jump_of;              /* by bit */
    const uint16_t *pcs;                  /* likewise */
    const struct program *program;
    struct byte_set first_bytes;
    bool starts_at_lines;
    unsigned first_decoded; /* the least byte that needs UTF-8 decoding, or NO_BYTE */
    uint8_t classes[256]; /* of bytes that it cannot tell apart, so that many rules fit in cache */
};

#endif
