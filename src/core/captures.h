/* A match's groups, which are worked out only when they are asked for. */
#ifndef TRAWL_CORE_CAPTURES_H
#define TRAWL_CORE_CAPTURES_H

#include "core/matcher.h"

/* As trawl_captures, for arguments that are sound and groups that are unset. */
trawl_status fill_groups(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                         const trawl_match *match, trawl_span *groups, size_t count);

#endif
