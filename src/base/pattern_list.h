/* Patterns being collected. Zeroed is empty, and an arena owns the memory. */
#ifndef TRAWL_BASE_PATTERN_LIST_H
#define TRAWL_BASE_PATTERN_LIST_H

#include "base/buffer.h"
#include "base/patterns.h"

struct pattern_list {
    struct patterns patterns; /* its arrays are NULL while it is empty, and move as it grows */
    struct buffer bytes, starts, flags;
};

/* Copies the pattern. When out of memory it returns false, and nothing has changed. */
bool pattern_list_add(struct pattern_list *list, struct arena *arena, struct pattern pattern);

#endif
