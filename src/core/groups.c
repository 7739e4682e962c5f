/* The calls that describe a pattern's groups: how many, their names and their types. */
#include "core/groups.h"

size_t trawl_group_count(const trawl_matcher *matcher, uint32_t pattern) {
    const struct tree *tree = tree_of(matcher, pattern);
    return tree != NULL ? tree->group_count + 1
                        : matcher != NULL && pattern < matcher->patterns.count;
}

const char *trawl_group_name(const trawl_matcher *matcher, uint32_t pattern, size_t group) {
    if (group == 0 || group >= trawl_group_count(matcher, pattern)) {
        return NULL;
    }
    const char *name = group_name(tree_of(matcher, pattern), group);
    return name[0] != '\0' ? name : NULL;
}

size_t trawl_group_number(const trawl_matcher *matcher, uint32_t pattern, const char *name) {
    const struct tree *tree = tree_of(matcher, pattern);
    return tree != NULL && name != NULL ? group_number(tree, name, strlen(name)) : 0;
}

trawl_type trawl_group_type(const trawl_matcher *matcher, uint32_t pattern, size_t group) {
    const struct tree *tree = tree_of(matcher, pattern);
    return tree != NULL && tree->types != NULL && group > 0 && group <= tree->group_count
               ? (trawl_type)tree->types[group - 1]
               : TRAWL_TYPE_TEXT;
}
