#include "core/captures.h"

#include "core/groups.h"
#include "core/verify_answers.h"

static NEVER_INLINE trawl_status fill_kept_groups(const struct regex *regex, const uint8_t *text,
                                                  size_t length, size_t from, trawl_match match,
                                                  trawl_span *groups, size_t count) {
    size_t start = 0;
    const trawl_status status = regex_find_attempt(regex, text, length, from, &match, &start);
    match.start = start;
    return status == TRAWL_OK
               ? captures_of_match(&regex->captures, text, length, &match, groups, count)
               : status;
}

trawl_status fill_groups_from(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                              size_t from, const trawl_match *match, trawl_span *groups,
                              size_t count) {
    const struct tree *tree = tree_of(matcher, match->pattern);
    trawl_status status = TRAWL_OK;
    if (count > 1 && match->distance == 0 && tree != NULL && tree->group_count > 0) {
        status =
            has_trait(tree->root, HAS_KEEP) && matcher->regex->is_irregular
                ? fill_kept_groups(matcher->regex, text, length, from, *match, groups, count)
                : captures_of_match(&matcher->regex->captures, text, length, match, groups, count);
    }
    if (status == TRAWL_ERROR_ARGUMENT &&
        (matcher->patterns.flags[match->pattern] & IS_APPROXIMATE)) {
        status = TRAWL_OK; /* a cost matrix may make edits free */
    }
    if (status == TRAWL_OK && count > 0) {
        groups[0] = (trawl_span){match->start, match->end};
    }
    return status;
}

trawl_status trawl_captures(const trawl_matcher *matcher, const void *text, size_t length,
                            const trawl_match *match, trawl_span *groups, size_t count) {
    if (matcher == NULL || (text == NULL && length > 0) || match == NULL ||
        (groups == NULL && count > 0) || match->pattern >= matcher->patterns.count ||
        match->start > match->end || match->end > length) {
        return TRAWL_ERROR_ARGUMENT;
    }
    unset_groups(groups, count);
    const trawl_status status =
        fill_groups_from(matcher, text_or_empty(text), length, AS_IN_A_SCAN, match, groups, count);
    return status == TRAWL_OK && matcher->reference != NULL
               ? verify_groups_from(matcher, text_or_empty(text), length, AS_IN_A_SCAN, match,
                                    groups, count)
               : status;
}
