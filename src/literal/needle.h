/* Finds one needle with nothing prepared, so that a short text costs no set-up. */
#ifndef TRAWL_LITERAL_NEEDLE_H
#define TRAWL_LITERAL_NEEDLE_H

#include "dispatch/tier.h"

/* The first occurrence, or NULL. The needle is not empty, and no longer than the text. */
const uint8_t *needle_find(const struct tier *tier, const uint8_t *text, size_t length,
                           const uint8_t *needle, size_t needle_length);

#endif
