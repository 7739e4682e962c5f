/* Searches for one pattern of a matcher as if it were the only one, for trawl_classify: among the
 * others, its first match might be hidden by one that overlaps it. Each pattern's engine is planned
 * when it is first needed. */
#ifndef TRAWL_CORE_ONE_PATTERN_H
#define TRAWL_CORE_ONE_PATTERN_H

#include "core/matcher.h"

/* The first match for a goal of that pattern, which has a tree. Without one, `match` is left as it
 * is. */
trawl_status find_one_pattern(const trawl_matcher *matcher, uint32_t pattern, enum goal goal,
                              const uint8_t *text, size_t length, trawl_match *match);

void release_pattern_engines(const trawl_matcher *matcher);

#endif
