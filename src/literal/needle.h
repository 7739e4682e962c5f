/* Finds one needle with nothing prepared, so that a short text costs no set-up. */
#ifndef TRAWL_LITERAL_NEEDLE_H
#define TRAWL_LITERAL_NEEDLE_H

#include "dispatch/tier.h"

/* Goes on from a candidate at `at`, among `count` starts. */
const uint8_t *needle_confirm(const struct tier *tier, const uint8_t *text, size_t count,
                              const uint8_t *needle, size_t needle_length, size_t at);

/* The first occurrence, or NULL. The needle is not empty, and no longer than the text. */
static inline const uint8_t *needle_find(const struct tier *tier, const uint8_t *text,
                                         size_t length, const uint8_t *needle,
                                         size_t needle_length) {
    const size_t count = length - needle_length + 1;
    size_t at = tier->find_triple(text, count, needle, 0, needle_length / 2, needle_length - 1);
    if (at == count) {
        return NULL;
    }
    return needle_length <= 3 ? text + at
                              : needle_confirm(tier, text, count, needle, needle_length, at);
}

#endif
