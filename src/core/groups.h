/* The groups that a matcher's patterns have. */
#ifndef TRAWL_CORE_GROUPS_H
#define TRAWL_CORE_GROUPS_H

#include "core/matcher.h"
#include "syntax/tree.h"

/* NULL unless there is such a pattern, and it is a regex. */
static inline const struct tree *tree_of(const trawl_matcher *matcher, uint32_t pattern) {
    const bool has_groups = matcher != NULL && pattern < matcher->patterns.count &&
                            (matcher->patterns.flags[pattern] & TRAWL_REGEX);
    return has_groups ? &matcher->patterns.trees[pattern] : NULL;
}

#endif
