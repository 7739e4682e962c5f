/* A first guess at how common each byte is, before any text has been seen. */
#ifndef TRAWL_LITERAL_FREQUENCY_H
#define TRAWL_LITERAL_FREQUENCY_H

#include "base/ascii.h"
#include "kernels/byte_set.h"

/* In parts of FREQUENCY_SCALE, and never 0. */
extern const uint8_t byte_frequency[256];

enum { FREQUENCY_SCALE = 2000 };

/* The share of a text's positions at which a member is expected. */
float share_of_set(struct byte_set set);

static inline unsigned frequency_of(uint8_t byte, bool caseless) {
    return byte_frequency[byte] +
           (caseless && is_letter(byte) ? byte_frequency[other_case(byte)] : 0U);
}

#endif
