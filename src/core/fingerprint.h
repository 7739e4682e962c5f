/* The checksum of a saved stream. It starts from a hash of all that gives those bytes their
 * meaning: the release, the patterns, the settings, and how the rules were planned. The tier, the
 * seed and the size of the caches are no part of that. */
#ifndef TRAWL_CORE_FINGERPRINT_H
#define TRAWL_CORE_FINGERPRINT_H

#include "core/matcher.h"

/* It shows damage and mix-ups, but not forgery. */
uint64_t checksum_for(const trawl_matcher *matcher, const uint8_t *bytes, size_t length);

#endif
