/* The patterns that one filter looks for, and the window of each that it looks at. */
#ifndef TRAWL_LITERAL_MEMBERS_H
#define TRAWL_LITERAL_MEMBERS_H

#include "base/patterns.h"

#include <stdbool.h>

/* A window starts at most this far into its pattern. */
enum { MAX_LEAD = UINT8_MAX };

struct members {
    const struct patterns *patterns;
    uint32_t *ids;
    uint8_t *leads; /* the bytes before each one's window; the filter chooses them */
    size_t count;
    bool any_caseless;
};

static inline struct pattern member_at(const struct members *members, size_t index) {
    return pattern_at(members->patterns, members->ids[index]);
}

#endif
