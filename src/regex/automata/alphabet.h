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

/* The starts after rarer neighbours have no slot, and are looked up by their hash. */
enum { START_SLOTS = 2 * SIDE_COUNT };

struct alphabet {
    uint8_t columns[256];      /* where bytes must be decoded, a column that is never filled in */
    uint8_t classes[256];      /* the columns that they would have if they need not be */
    uint8_t sides[SIDE_COUNT]; /* each, or SIDE_OTHER if no look tells it from that */
    /* Each byte as a neighbour, in its usual form, and where a DFA keeps the starts after it. */
    uint16_t neighbours[256];
    uint8_t start_slots[256];
    size_t edge_column; /* the first that is for no byte; a last newline's may follow it */
    size_t fixed_columns;
    bool has_perl_end;
    unsigned first_decoded; /* the least byte that needs UTF-8 decoding, or NO_BYTE */
    enum unit unit;
};

void alphabet_build(struct alphabet *alphabet, const struct program *program, enum unit unit);

/* The usual form of a neighbour: the least that the program's looks cannot tell from it, or nearly.
 * A state holds only that, so that few states differ by it. */
neighbour usual_neighbour(const struct alphabet *alphabet, const struct program *program,
                          neighbour own);

/* START_SLOTS if a neighbour in its usual form has none. */
static inline size_t start_slot(const struct alphabet *alphabet, neighbour own) {
    return own < SIDE_COUNT ? own
           : own == alphabet->neighbours[neighbour_byte(own)]
               ? alphabet->start_slots[neighbour_byte(own)]
               : START_SLOTS;
}

#endif
