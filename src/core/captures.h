/* A match's groups, which are worked out only when they are asked for. */
#ifndef TRAWL_CORE_CAPTURES_H
#define TRAWL_CORE_CAPTURES_H

#include "core/matcher.h"

/* As trawl_captures, for arguments that are sound and groups that are unset. Under \K they are
 * those of the first attempt from `from` on that gives the match, which may be AS_IN_A_SCAN. */
trawl_status fill_groups_from(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                              size_t from, const trawl_match *match, trawl_span *groups,
                              size_t count);

/* For a pattern's first match in the text. */
static inline trawl_status fill_groups(const trawl_matcher *matcher, const uint8_t *text,
                                       size_t length, const trawl_match *match, trawl_span *groups,
                                       size_t count) {
    return fill_groups_from(matcher, text, length, 0, match, groups, count);
}

#endif
