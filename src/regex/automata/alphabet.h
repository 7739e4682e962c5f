/* A DFA's columns: one for each class of symbols that the program cannot tell apart.
 *
 * For `[a-z]+0` they are the letters, the zero, the newline, all other bytes, and the text's edge.
 * Characters past ASCII are not spelt out as bytes, which is what makes \w or \pL dear elsewhere.
 * They are decoded, and get their columns as the text shows them: see wide_columns.h. */
#ifndef TRAWL_REGEX_AUTOMATA_ALPHABET_H
#define TRAWL_REGEX_AUTOMATA_ALPHABET_H

#include "syntax/program.h"

/* What a DFA reads in one step. */
enum unit {
    UNIT_BYTE,
    UNIT_CHARACTER, /* no match starts or ends within a character */
    UNIT_MIXED,     /* a byte, which knows the character that it is part of */
};

struct alphabet {
    uint8_t columns[256];      /* where bytes must be decoded, a column that is never filled in */
    uint8_t classes[256];      /* the columns that they would have if they need not be */
    uint8_t sides[SIDE_COUNT]; /* each, or SIDE_OTHER if no look tells it from that */
    size_t edge_column;        /* the last of the fixed ones */
    unsigned first_decoded;    /* the least byte that needs UTF-8 decoding, or NO_BYTE */
    enum unit unit;
};

void alphabet_build(struct alphabet *alphabet, const struct program *program, enum unit unit);

#endif
