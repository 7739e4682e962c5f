/* A small DFA on the packed automaton kernel, which finds the lines that may match.
 *
 * It flags one byte in each line where a match ends, or where a byte past ASCII leaves it unsure.
 * Every newline puts it back at its start, so segments can run side by side. */
#ifndef TRAWL_REGEX_PACKED_H
#define TRAWL_REGEX_PACKED_H

#include "dispatch/tier.h"
#include "regex/dfa.h"

enum { PACKED_SPAN = 6144 };

struct packed_dfa {
    struct transitions transitions;
    _Alignas(WIDEST_VECTOR) uint8_t rows[256 * WIDE_STATES];
    uint32_t states[PACKED_SPAN + WIDEST_VECTOR];
};

/* Returns false if there are more states than the tier takes, or no memory. */
bool packed_build(struct packed_dfa *packed, struct dfa *dfa, const struct tier *tier,
                  uint32_t seed);

/* The text is at most PACKED_SPAN bytes of whole lines. Returns the number of `hits`. */
size_t packed_find(struct packed_dfa *packed, const struct tier *tier, const uint8_t *text,
                   size_t length, uint32_t *hits);

#endif
