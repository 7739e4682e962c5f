/* A matcher's own copy of the builder's patterns, and their trees. */
#ifndef TRAWL_CORE_OWN_PATTERNS_H
#define TRAWL_CORE_OWN_PATTERNS_H

#include "core/matcher.h"

/* Returns false when out of memory. */
bool copy_patterns(trawl_matcher *matcher, const struct patterns *source);

trawl_status parse_patterns(trawl_matcher *matcher);

#endif
