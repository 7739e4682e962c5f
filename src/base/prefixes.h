/* Two tables of how a string overlaps itself. Each takes O(n), and has an entry for each byte. */
#ifndef TRAWL_BASE_PREFIXES_H
#define TRAWL_BASE_PREFIXES_H

#include <stddef.h>
#include <stdint.h>

/* The prefix function: the longest border of the prefix that ends with each byte. */
void fill_borders(const uint8_t *text, size_t length, uint32_t *borders);

/* The Z-function: how far each suffix agrees with the whole. So the first is the length. */
void fill_z(const uint8_t *text, size_t length, uint32_t *z);

/* How far each suffix of the text agrees with a word, whose Z-function is given. */
void fill_agreements(const uint8_t *word, size_t word_length, const uint32_t *z,
                     const uint8_t *text, size_t length, uint32_t *agreements);

#endif
