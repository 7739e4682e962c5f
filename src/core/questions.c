/* Calls that ask less than a scan does: whether anything matches, how often, and where first. */
#include "core/captures.h"
#include "core/verify_answers.h"
#include "regex/captures/together.h"

/* A literal engine reads some way past a match before it reports. So that looking for matches one
 * at a time stays linear, it is given the text in stretches that grow. */
enum { FIRST_STRETCH = 256, STRETCH_GROWTH = 4 };

static int stop(const trawl_match *match, void *user) {
    (void)match;
    (void)user;
    return 1;
}

static int add_one(const trawl_match *match, void *count) {
    (void)match;
    ++*(uint64_t *)count;
    return 0;
}

/* Whether there is a match does not depend on the mode, so each engine gets its cheapest. */
static inline trawl_status ask_if_any(const trawl_matcher *matcher, const uint8_t *text,
                                      size_t length) {
    if (matcher->matches_any_text || engine_rules_out(matcher->engine, text, length)) {
        return matcher->matches_any_text ? TRAWL_STOPPED : TRAWL_OK;
    }
    struct search search;
    search_begin(&search, matcher->goal_for_any, text, length, stop, NULL);
    search.need = NEED_ANY;
    return engine_scan(matcher->engine, &search, length + 1);
}

static inline trawl_status ask_count(const trawl_matcher *matcher, const uint8_t *text,
                                     size_t length, uint64_t *count) {
    if (engine_rules_out(matcher->engine, text, length)) {
        return TRAWL_OK;
    }
    struct search search;
    search_begin(&search, matcher->goal, text, length, add_one, &search.count);
    search.need = NEED_COUNT;
    const trawl_status status = engine_scan(matcher->engine, &search, length + 1);
    *count = status == TRAWL_OK ? search.count : 0;
    return status;
}

trawl_status trawl_is_match(const trawl_matcher *matcher, const void *text, size_t length,
                            int *found) {
    if (matcher == NULL || (text == NULL && length > 0) || found == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    const trawl_status status = ask_if_any(matcher, text_or_empty(text), length);
    *found = status == TRAWL_STOPPED;
    if (status >= 0 && matcher->reference != NULL) {
        return verify_is_match(matcher, text_or_empty(text), length, *found != 0);
    }
    return status < 0 ? status : TRAWL_OK;
}

trawl_status trawl_count(const trawl_matcher *matcher, const void *text, size_t length,
                         uint64_t *count) {
    if (matcher == NULL || (text == NULL && length > 0) || count == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    *count = 0;
    const trawl_status status = ask_count(matcher, text_or_empty(text), length, count);
    return status == TRAWL_OK && matcher->reference != NULL
               ? verify_count(matcher, text_or_empty(text), length, *count)
               : status;
}

struct first_match {
    size_t from;
    trawl_match *match;
};

/* Literals that are found by their ends may start too early. */
static int keep_first(const trawl_match *match, void *user) {
    const struct first_match *first = user;
    if (match->start < first->from) {
        return 0;
    }
    *first->match = *match;
    return 1;
}

static trawl_status ask_first(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                              size_t from, trawl_match *match) {
    struct first_match first = {from, match};
    struct search search;
    search_begin(&search, matcher->goal, text, length, keep_first, &first);
    search.position = from;
    const struct engine *engine = matcher->engine;
    trawl_status status = TRAWL_OK;
    for (size_t stretch = engine->takes_stretches ? FIRST_STRETCH + matcher->patterns.longest
                                                  : SIZE_MAX;
         status == TRAWL_OK && search.position <= length; stretch *= STRETCH_GROWTH) {
        status = engine_scan(engine, &search,
                             search.position + min_size(stretch, length + 1 - search.position));
    }
    return status;
}

static NEVER_INLINE trawl_status find_by_scan(const trawl_matcher *matcher, const uint8_t *text,
                                              size_t length, size_t from, trawl_match *match,
                                              trawl_span *groups, size_t count) {
    const trawl_status status = ask_first(matcher, text, length, from, match);
    return status == TRAWL_STOPPED
               ? fill_groups_from(matcher, text, length, from, match, groups, count)
               : status;
}

static ALWAYS_INLINE trawl_status find_from(const trawl_matcher *matcher, const uint8_t *text,
                                            size_t length, size_t from, trawl_match *match,
                                            trawl_span *groups, size_t count) {
    *match = (trawl_match){.start = TRAWL_UNSET, .end = TRAWL_UNSET};
    if (from > matcher->last_start || from > length ||
        engine_rules_out(matcher->engine, text + from, length - from)) {
        unset_groups(groups, count);
        return TRAWL_OK;
    }
    const size_t own = matcher->groups_found_together;
    if (count < own) {
        unset_groups(groups, count);
        return find_by_scan(matcher, text, length, from, match, groups, count);
    }
    const struct captures *captures = &matcher->regex->captures;
    const struct steps *steps = captures_steps(captures, 0);
    struct attempt attempt = {.tier = matcher->tier,
                              .text = text,
                              .length = length,
                              .start = from,
                              .end = ANY_END,
                              .slots = slots_of(groups),
                              .slot_count = 2 * own};
    const enum verdict verdict = steps == NULL || steps->entry == NULL ? ATTEMPT_GAVE_UP
                                 : matcher->last_start == 0
                                     ? attempt_at_start(captures, steps, &attempt)
                                     : attempt_ahead(captures, steps, &attempt);
    if (verdict == ATTEMPT_MATCHED) {
        *match = (trawl_match){.start = attempt.start, .end = attempt.end};
        groups[0] = (trawl_span){attempt.start, attempt.end};
        unset_groups(groups + own, count - own);
        return TRAWL_OK;
    }
    unset_groups(groups, count);
    return verdict == ATTEMPT_GAVE_UP
               ? find_by_scan(matcher, text, length, attempt.start, match, groups, count)
               : TRAWL_OK;
}

static NEVER_INLINE trawl_status find_verified(const trawl_matcher *matcher, const uint8_t *text,
                                               size_t length, size_t from, trawl_match *match,
                                               trawl_span *groups, size_t count) {
    const trawl_status status = find_from(matcher, text, length, from, match, groups, count);
    return status == TRAWL_OK && from <= length
               ? verify_find(matcher, text, length, from, match, groups, count)
               : status;
}

trawl_status trawl_find_from(const trawl_matcher *matcher, const void *text, size_t length,
                             size_t from, trawl_match *match, trawl_span *groups, size_t count) {
    if (matcher == NULL || (text == NULL && length > 0) || match == NULL ||
        (groups == NULL && count > 0)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    return matcher->reference != NULL
               ? find_verified(matcher, text_or_empty(text), length, from, match, groups, count)
               : find_from(matcher, text_or_empty(text), length, from, match, groups, count);
}

trawl_status trawl_find(const trawl_matcher *matcher, const void *text, size_t length,
                        trawl_match *match, trawl_span *groups, size_t count) {
    return trawl_find_from(matcher, text, length, 0, match, groups, count);
}
