/* One pattern of a matcher, searched as if it were the only one. Its engine is planned when it is
 * first needed. */
#ifndef TRAWL_CORE_ALONE_H
#define TRAWL_CORE_ALONE_H

#include "core/matcher.h"

/* The match that trawl_find would give for that pattern, which has a tree. Without one, `match` is
 * left as it is. */
trawl_status find_alone(const trawl_matcher *matcher, uint32_t pattern, const uint8_t *text,
                        size_t length, trawl_match *match);

void release_alone(const trawl_matcher *matcher);

#endif
