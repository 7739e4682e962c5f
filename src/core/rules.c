/* Calls that ask which of a matcher's patterns match. */
#include "core/captures.h"

trawl_status trawl_which_list(const trawl_matcher *matcher, const void *text, size_t length,
                              uint32_t *patterns, size_t capacity, size_t *count) {
    if (matcher == NULL || (text == NULL && length > 0) || (patterns == NULL && capacity > 0) ||
        count == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    *count = 0;
    const size_t all = matcher->patterns.count;
    unsigned char *matched = heap_allocate(matcher->for_callers, all + 1);
    const trawl_status status =
        matched != NULL ? trawl_which(matcher, text, length, matched, all) : TRAWL_ERROR_MEMORY;
    for (uint32_t id = 0; id < all && status == TRAWL_OK; id++) {
        if (matched[id] && (*count)++ < capacity) {
            patterns[*count - 1] = id;
        }
    }
    heap_release(matcher->for_callers, matched, all + 1);
    return status;
}
