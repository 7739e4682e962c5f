#include "search.h"

#include "text.h"

/* Steps `*at` back over the characters that a match there can depend on, and counts them. */
static size_t take_context(const struct subject *subject, size_t *at) {
    /* A matcher for ASCII alone reads any other character as several. */
    const bool decodes = subject->is_wide && subject->pattern->has_two_alphabets;
    size_t characters = 0;
    while (*at > 0 && characters < subject->pattern->context) {
        --*at;
        characters += !decodes || !is_continuation(subject->bytes[*at]);
    }
    return characters;
}

trawl_status find_anchored(const struct subject *subject, enum purpose purpose, size_t at,
                           trawl_match *match, trawl_span *groups, size_t count) {
    size_t base = at;
    const struct matcher *matcher =
        matcher_for(subject->pattern, (struct variant){.is_wide = subject->is_wide,
                                                       .purpose = purpose,
                                                       .context = take_context(subject, &base)});
    if (matcher == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (purpose == AT_START && !subject->pattern->can_anchor) {
        /* Of these only exact literals have a filter, and they see nothing past their end. */
        const size_t reach =
            subject->pattern->filter != NO_FILTER ? (size_t)matcher->longest : SIZE_MAX;
        const size_t length = at + least_of(subject->length - at, reach);
        const trawl_status status =
            trawl_find_from(matcher->library, subject->bytes, length, at, match, groups, count);
        match->end = match->start == at ? match->end : TRAWL_UNSET;
        return status;
    }
    const trawl_status status = trawl_find(matcher->library, subject->bytes + base,
                                           subject->length - base, match, groups, count);
    if (status != TRAWL_OK || match->end == TRAWL_UNSET) {
        return status;
    }
    /* An anchored variant's match includes its context, which the user's does not. */
    match->start = subject->pattern->can_anchor ? at : match->start + base;
    match->end += base;
    for (size_t i = 0; i < count && at > 0; i++) {
        if (groups[i].start != TRAWL_UNSET) {
            groups[i] =
                (trawl_span){i == 0 ? match->start : groups[i].start + base, groups[i].end + base};
        }
    }
    return status;
}

static trawl_status find_next(const struct subject *subject, const struct progress *progress,
                              trawl_match *match) {
    size_t from = progress->position;
    if (progress->follows_empty_match) {
        if (subject->pattern->iteration == FIND_EACH_AND_RETRY) {
            const trawl_status status =
                find_anchored(subject, NOT_EMPTY_AT_START, from, match, NULL, 0);
            if (status != TRAWL_OK || match->end != TRAWL_UNSET) {
                return status;
            }
        }
        do {
            from++;
        } while (subject->is_wide && from < subject->length &&
                 is_continuation(subject->bytes[from]));
    }
    return trawl_find_from(subject->searcher->library, subject->bytes, subject->length, from, match,
                           NULL, 0);
}

static trawl_status find_each(const struct subject *subject, struct progress *progress,
                              trawl_on_match on_match, void *user) {
    for (;;) {
        trawl_match match;
        const trawl_status status = find_next(subject, progress, &match);
        if (status != TRAWL_OK || match.end == TRAWL_UNSET) {
            return status;
        }
        progress->position = (size_t)match.end;
        progress->follows_empty_match = match.start == match.end;
        if (on_match(&match, user) != 0) {
            return TRAWL_STOPPED;
        }
    }
}

struct resumed_scan {
    struct progress *progress;
    trawl_on_match on_match;
    void *user;
};

/* A scan that had not stopped would have passed over an empty match at the last one's end. */
static int relay_new_match(const trawl_match *match, void *user) {
    const struct resumed_scan *scan = user;
    if (scan->progress->follows_match && match->end == scan->progress->position) {
        return 0;
    }
    scan->progress->position = (size_t)match->end;
    scan->progress->follows_match = true;
    return scan->on_match(match, scan->user);
}

trawl_status find_more(const struct subject *subject, struct progress *progress,
                       trawl_on_match on_match, void *user) {
    const enum iteration iteration = subject->pattern->iteration;
    struct resumed_scan scan = {.progress = progress, .on_match = on_match, .user = user};
    const bool resumes = iteration == SCAN_IN_BATCHES;
    const trawl_status status =
        iteration >= FIND_EACH
            ? find_each(subject, progress, on_match, user)
            : trawl_scan_from(subject->searcher->library, subject->bytes, subject->length,
                              progress->position, resumes ? relay_new_match : on_match,
                              resumes ? &scan : user);
    progress->is_done = status != TRAWL_STOPPED || iteration == SCAN_AT_ONCE;
    return status;
}

static int add_one(const trawl_match *match, void *count) {
    (void)match;
    ++*(uint64_t *)count;
    return 0;
}

trawl_status count_matches(const struct subject *subject, uint64_t *count) {
    *count = 0;
    return subject->pattern->iteration >= FIND_EACH
               ? find_each(subject, &(struct progress){0}, add_one, count)
               : trawl_count(subject->searcher->library, subject->bytes, subject->length, count);
}
