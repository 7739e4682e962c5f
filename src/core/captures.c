/* A match's groups, which are worked out only when they are asked for. */
#include "core/matcher.h"
#include "syntax/compile.h"

static const struct rule *rule_of(const trawl_matcher *matcher, uint32_t pattern) {
    bool has_groups = matcher != NULL && pattern < matcher->patterns.count &&
                      (matcher->patterns.flags[pattern] & TRAWL_REGEX);
    return has_groups ? rule_at(matcher->patterns.program, pattern) : NULL;
}

size_t trawl_group_count(const trawl_matcher *matcher, uint32_t pattern) {
    const struct rule *rule = rule_of(matcher, pattern);
    return rule != NULL ? rule->group_count + 1
                        : matcher != NULL && pattern < matcher->patterns.count;
}

const char *trawl_group_name(const trawl_matcher *matcher, uint32_t pattern, size_t group) {
    if (group == 0 || group >= trawl_group_count(matcher, pattern)) {
        return NULL;
    }
    const char *name = group_name(matcher->patterns.program, rule_of(matcher, pattern), group);
    return name[0] != '\0' ? name : NULL;
}

size_t trawl_group_number(const trawl_matcher *matcher, uint32_t pattern, const char *name) {
    const struct rule *rule = rule_of(matcher, pattern);
    return rule != NULL && name != NULL
               ? group_number(matcher->patterns.program, rule, name, strlen(name))
               : 0;
}

static void unset(trawl_span *groups, size_t count) {
    for (size_t i = 0; i < count; i++) {
        groups[i] = (trawl_span){TRAWL_UNSET, TRAWL_UNSET};
    }
}

trawl_status trawl_captures(const trawl_matcher *matcher, const void *text, size_t length,
                            const trawl_match *match, trawl_span *groups, size_t count) {
    if (matcher == NULL || (text == NULL && length > 0) || match == NULL ||
        (groups == NULL && count > 0) || match->pattern >= matcher->patterns.count ||
        match->start > match->end || match->end > length) {
        return TRAWL_ERROR_ARGUMENT;
    }
    unset(groups, count);
    trawl_status status = TRAWL_OK;
    if (count > 1 && match->distance == 0 && trawl_group_count(matcher, match->pattern) > 1) {
        status =
            regex_captures(matcher->regex, text != NULL ? text : "", length, match, groups, count);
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

static int keep_first(const trawl_match *match, void *first) {
    *(trawl_match *)first = *match;
    return 1;
}

/* One pass can then find both the match and its groups. */
static bool is_one_preferring_regex(const trawl_matcher *matcher) {
    return matcher->patterns.count == 1 && matcher->goal == GOAL_FIRST &&
           matcher->reference == NULL &&
           (matcher->patterns.any_flags & (TRAWL_REGEX | IS_APPROXIMATE)) == TRAWL_REGEX;
}

trawl_status trawl_find(const trawl_matcher *matcher, const void *text, size_t length,
                        trawl_match *match, trawl_span *groups, size_t count) {
    if (matcher == NULL || (text == NULL && length > 0) || match == NULL ||
        (groups == NULL && count > 0)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    *match = (trawl_match){TRAWL_UNSET, TRAWL_UNSET, 0, 0};
    unset(groups, count);
    if (length > 0 && is_one_preferring_regex(matcher)) {
        enum verdict verdict = regex_try_find(matcher->regex, text, length, match, groups, count);
        if (verdict == ATTEMPT_MATCHED && count > 0) {
            groups[0] = (trawl_span){match->start, match->end};
        }
        if (verdict != ATTEMPT_GAVE_UP) {
            return TRAWL_OK;
        }
    }
    trawl_status status = trawl_scan(matcher, text, length, keep_first, match);
    return status == TRAWL_STOPPED ? trawl_captures(matcher, text, length, match, groups, count)
                                   : status;
}
