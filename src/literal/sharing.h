/* How many of a set's patterns share each four bytes, estimated from a sample.
 *
 * What many patterns share, such as the prefix of URLs, makes a poor window twice over: it does not
 * tell them apart, and the text is probably full of it too. */
#ifndef TRAWL_LITERAL_SHARING_H
#define TRAWL_LITERAL_SHARING_H

#include "base/arena.h"
#include "base/ascii.h"
#include "literal/members.h"

enum { SHARED_BYTES = 4 };

struct sharing {
    uint16_t *counts;
    unsigned index_shift;
};

bool sharing_count(struct sharing *sharing, struct arena *arena, const struct members *members);

static inline uint16_t *sharing_slot(const struct sharing *sharing, const uint8_t *bytes) {
    uint32_t folded = load32(bytes) | (uint32_t)EVERY_BYTE * CASE_BIT;
    return &sharing->counts[folded * UINT32_C(0x9E3779B1) >> sharing->index_shift];
}

/* The other patterns that hold all of a window, at most. */
static inline size_t window_sharers(const struct sharing *sharing, struct pattern pattern,
                                    size_t lead, size_t width) {
    size_t least = SIZE_MAX;
    for (size_t i = 0; i + SHARED_BYTES <= min_size(width, pattern.length); i++) {
        least = min_size(least, *sharing_slot(sharing, pattern.bytes + lead + i));
    }
    return least == SIZE_MAX ? 0 : excess(least, 1);
}

#endif
