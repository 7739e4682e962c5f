/* Calls that ask which of a matcher's patterns match. A rule set answers for regexes. Literals and
 * approximate patterns are scanned for every match. */
#include "base/sort.h"
#include "core/captures.h"
#include "core/one_pattern.h"
#include "core/verify_rules.h"

/* A scan's marks are cleared by its list, so that the patterns it never meets cost nothing. */
struct tally {
    uint32_t *listed;
    uint8_t *is_listed;
    size_t count, enough;
    trawl_on_match on_first; /* is given each pattern's first match; may be NULL */
    void *user;
    bool is_stopped; /* by that */
};

static int note_pattern(const trawl_match *match, void *user) {
    struct tally *tally = user;
    if (!tally->is_listed[match->pattern]) {
        tally->is_listed[match->pattern] = true;
        tally->listed[tally->count++] = match->pattern;
        tally->is_stopped = tally->on_first != NULL && tally->on_first(match, tally->user) != 0;
    }
    return tally->is_stopped || tally->count == tally->enough;
}

static trawl_status scan_all(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                             trawl_on_match on_match, void *user) {
    struct search search;
    search_begin(&search, GOAL_ALL, text, length, on_match, user);
    const trawl_status status = engine_rules_out(matcher->engine, text, length)
                                    ? TRAWL_OK
                                    : engine_scan(matcher->engine, &search, length + 1);
    return status < 0 ? status : TRAWL_OK;
}

/* Returns the item that holds the tally's lists, or NULL when out of memory. */
static inline struct pool_item *tally_open(struct tally *tally, const trawl_matcher *matcher) {
    const size_t all = matcher->patterns.count;
    struct pool_item *item = pool_borrow(matcher->tallies);
    if (item != NULL && item->contents == NULL &&
        (item->contents = arena_allocate(&item->arena, all, sizeof(uint32_t) + 1)) == NULL) {
        pool_return(item);
        return NULL;
    }
    if (item != NULL) {
        tally->listed = item->contents;
        tally->is_listed = (uint8_t *)item->contents + all * sizeof(uint32_t);
        tally->enough = all;
    }
    return item;
}

static inline void tally_close(const struct tally *tally, struct pool_item *item) {
    for (size_t i = 0; i < tally->count; i++) {
        tally->is_listed[tally->listed[i]] = false;
    }
    pool_return(item);
}

static trawl_status which_by_scan(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                                  rules_taker *take, void *user) {
    struct tally tally = {0};
    struct pool_item *item = tally_open(&tally, matcher);
    if (item == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    const trawl_status status = scan_all(matcher, text, length, note_pattern, &tally);
    sort_ascending(tally.listed, tally.count);
    take(tally.listed, status == TRAWL_OK ? tally.count : 0, user);
    tally_close(&tally, item);
    return status;
}

static inline trawl_status which_by_engine(const trawl_matcher *matcher, const uint8_t *text,
                                           size_t length, rules_taker *take, void *user) {
    return matcher->rules != NULL ? rules_which(matcher->rules, text, length, take, user)
                                  : which_by_scan(matcher, text, length, take, user);
}

static NEVER_INLINE trawl_status which_verified(const trawl_matcher *matcher, const uint8_t *text,
                                                size_t length, rules_taker *take, void *user) {
    struct which_check check = {.take = take, .user = user};
    const trawl_status status = which_check_open(&check, matcher, text, length);
    return which_check_close(&check, status == TRAWL_OK ? which_by_engine(matcher, text, length,
                                                                          which_check_take, &check)
                                                        : status);
}

static trawl_status ask_which(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                              rules_taker *take, void *user) {
    if (matcher->patterns.count != 1) {
        return matcher->reference != NULL ? which_verified(matcher, text, length, take, user)
                                          : which_by_engine(matcher, text, length, take, user);
    }
    int found = 0;
    const trawl_status status = trawl_is_match(matcher, text, length, &found);
    take((const uint32_t[]){0}, found ? 1 : 0, user);
    return status;
}

static void set_flags(const uint32_t *patterns, size_t count, void *matched) {
    for (size_t i = 0; i < count; i++) {
        ((unsigned char *)matched)[patterns[i]] = 1;
    }
}

trawl_status trawl_which(const trawl_matcher *matcher, const void *text, size_t length,
                         unsigned char *matched, size_t count) {
    if (matcher == NULL || (text == NULL && length > 0) || (matched == NULL && count > 0) ||
        count < matcher->patterns.count) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (count > 0) {
        memset(matched, 0, count);
    }
    return ask_which(matcher, text_or_empty(text), length, set_flags, matched);
}

struct list {
    uint32_t *patterns;
    size_t capacity, count;
};

static void copy_list(const uint32_t *patterns, size_t count, void *user) {
    struct list *list = user;
    list->count = count;
    for (size_t i = 0; i < min_size(count, list->capacity); i++) {
        list->patterns[i] = patterns[i];
    }
}

trawl_status trawl_which_list(const trawl_matcher *matcher, const void *text, size_t length,
                              uint32_t *patterns, size_t capacity, size_t *count) {
    if (matcher == NULL || (text == NULL && length > 0) || (patterns == NULL && capacity > 0) ||
        count == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    struct list list = {.patterns = patterns, .capacity = capacity};
    const trawl_status status = ask_which(matcher, text_or_empty(text), length, copy_list, &list);
    *count = list.count;
    return status;
}

static trawl_status find_irregular_end(const void *matcher, uint32_t rule, struct text text,
                                       size_t *end) {
    trawl_match match = {0};
    const trawl_status status =
        find_one_pattern(matcher, rule, GOAL_ALL, text.bytes, text.length, &match);
    *end = (size_t)match.end;
    return status;
}

static trawl_status first_ends(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                               trawl_on_match on_match, void *user) {
    if (engine_rules_out(matcher->engine, text, length)) {
        return TRAWL_OK;
    }
    const bool is_alone = matcher->patterns.count == 1;
    if (matcher->rules != NULL && !is_alone) {
        const struct first_end_request request = {.on_match = on_match,
                                                  .user = user,
                                                  .find_irregular = find_irregular_end,
                                                  .finder = matcher};
        return rules_first_ends(matcher->rules, text, length, &request);
    }
    struct tally tally = {.listed = &(uint32_t){0},
                          .is_listed = &(uint8_t){0},
                          .enough = 1,
                          .on_first = on_match,
                          .user = user};
    struct pool_item *item = is_alone ? NULL : tally_open(&tally, matcher);
    if (item == NULL && !is_alone) {
        return TRAWL_ERROR_MEMORY;
    }
    /* A regex's own engine stops at its first end, where a rule set would finish a span. */
    const struct engine *engine =
        matcher->rules != NULL ? &matcher->regex->engine : matcher->engine;
    struct search search;
    search_begin(&search, GOAL_ALL, text, length, note_pattern, &tally);
    const trawl_status status = engine_scan(engine, &search, length + 1);
    if (item != NULL) {
        tally_close(&tally, item);
    }
    return status == TRAWL_STOPPED && !tally.is_stopped ? TRAWL_OK : status;
}

static NEVER_INLINE trawl_status first_ends_verified(const trawl_matcher *matcher,
                                                     const uint8_t *text, size_t length,
                                                     trawl_on_match on_match, void *user) {
    struct first_ends_check check = {.on_match = on_match, .user = user};
    trawl_status status = first_ends_check_open(&check, matcher, text, length);
    if (status == TRAWL_OK) {
        status = first_ends(matcher, text, length, first_ends_check_take, &check);
    }
    return first_ends_check_close(&check, status);
}

trawl_status trawl_scan_first_ends(const trawl_matcher *matcher, const void *text, size_t length,
                                   trawl_on_match on_match, void *user) {
    if (matcher == NULL || on_match == NULL || (text == NULL && length > 0)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    return matcher->reference != NULL
               ? first_ends_verified(matcher, text_or_empty(text), length, on_match, user)
               : first_ends(matcher, text_or_empty(text), length, on_match, user);
}

struct lowest {
    trawl_match *match;
    uint32_t floor; /* no lower pattern matches */
};

static int keep_lowest(const trawl_match *match, void *user) {
    const struct lowest *lowest = user;
    if (lowest->match->end == TRAWL_UNSET || match->pattern < lowest->match->pattern) {
        *lowest->match = *match;
    }
    return match->pattern == lowest->floor;
}

static void keep_first_listed(const uint32_t *patterns, size_t count, void *first) {
    *(uint32_t *)first = count > 0 ? patterns[0] : NO_PATTERN;
}

/* Returns as rules_classify does. A literal's first match is the same in every mode. */
static trawl_status classify_by_scan(const trawl_matcher *matcher, const uint8_t *text,
                                     size_t length, trawl_match *match) {
    struct lowest lowest = {.match = match};
    trawl_status status = matcher->rules != NULL ? rules_which(matcher->rules, text, length,
                                                               keep_first_listed, &lowest.floor)
                                                 : TRAWL_OK;
    if (status == TRAWL_OK && lowest.floor != NO_PATTERN) {
        status = scan_all(matcher, text, length, keep_lowest, &lowest);
    }
    if (status == TRAWL_OK && match->end != TRAWL_UNSET && matcher->pattern_engines != NULL &&
        matcher->goal != GOAL_ALL) {
        status = find_one_pattern(matcher, match->pattern, matcher->goal, text, length, match);
    }
    return status == TRAWL_OK && match->end != TRAWL_UNSET ? TRAWL_STOPPED : status;
}

trawl_status trawl_classify(const trawl_matcher *matcher, const void *text, size_t length,
                            trawl_match *match, trawl_span *groups, size_t count) {
    if (matcher == NULL || matcher->patterns.count == 1 || (text == NULL && length > 0) ||
        match == NULL || (groups == NULL && count > 0)) {
        return trawl_find(matcher, text, length, match, groups, count);
    }
    const uint8_t *bytes = text_or_empty(text);
    *match = (trawl_match){.start = TRAWL_UNSET, .end = TRAWL_UNSET};
    unset_groups(groups, count);
    trawl_status status =
        matcher->rules != NULL && matcher->goal != GOAL_ALL
            ? rules_classify(matcher->rules, matcher->goal, bytes, length, match, groups, count)
            : classify_by_scan(matcher, bytes, length, match);
    if (status == TRAWL_STOPPED) {
        status = fill_groups(matcher, bytes, length, match, groups, count);
    }
    return status == TRAWL_OK && matcher->reference != NULL
               ? verify_classify(matcher, bytes, length, match, groups, count)
               : status;
}
