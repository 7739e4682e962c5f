#include "reference/contest.h"

#include "reference/sellers.h"
#include "reference/thompson.h"
#include "syntax/tree.h"

#include <stdlib.h>

struct contest {
    struct arena *arena;
    const struct patterns *patterns;
    struct thompson *thompson;
    struct sellers *sellers;
    struct buffer matches;
    trawl_match *upcoming; /* by pattern; its start is TRAWL_UNSET if there is none */
    trawl_mode mode;
    const uint8_t *text;
    size_t length, from;
    uint32_t first_id, end_id; /* of the patterns that take part */
    size_t attempt_start;
};

struct contest *contest_new(struct arena *arena, const struct patterns *patterns,
                            const struct program *program) {
    struct contest *contest = arena_allocate(arena, 1, sizeof *contest);
    if (contest == NULL) {
        return NULL;
    }
    contest->arena = arena;
    contest->patterns = patterns;
    contest->end_id = (uint32_t)patterns->count;
    contest->thompson = thompson_new(arena, program);
    contest->upcoming = arena_allocate(arena, patterns->count, sizeof *contest->upcoming);
    contest->sellers = sellers_new(arena, patterns);
    return contest->thompson != NULL && contest->sellers != NULL && contest->upcoming != NULL
               ? contest
               : NULL;
}

void contest_narrow(struct contest *contest, uint32_t pattern) {
    contest->first_id = pattern;
    contest->end_id = pattern + 1;
}

size_t contest_attempt_start(const struct contest *contest) {
    return contest->attempt_start;
}

static int compare_patterns(const void *id, const void *tolerance) {
    const uint32_t own = ((const struct tolerance *)tolerance)->pattern;
    return (*(const uint32_t *)id > own) - (*(const uint32_t *)id < own);
}

/* NULL for an exact pattern. */
static const struct tolerance *tolerance_of(const struct contest *contest, uint32_t id) {
    return bsearch(&id, contest->patterns->tolerances, contest->patterns->tolerance_count,
                   sizeof(struct tolerance), compare_patterns);
}

/* An approximate pattern that reads characters starts within none. */
static size_t first_unit(const struct contest *contest, uint32_t id) {
    size_t at = contest->from;
    while ((contest->patterns->flags[id] & TRAWL_UTF8) &&
           symbol_at(contest->text, contest->length, at, false).index > 0) {
        at++;
    }
    return at;
}

static int gather(const trawl_match *match, void *user) {
    struct contest *contest = user;
    return !buffer_append(&contest->matches, contest->arena, match, sizeof *match);
}

static int compare_by_end(const void *a, const void *b) {
    const trawl_match *first = a;
    const trawl_match *second = b;
    if (first->end != second->end) {
        return first->end < second->end ? -1 : 1;
    }
    return (first->pattern > second->pattern) - (first->pattern < second->pattern);
}

static trawl_status report_all(struct contest *contest, trawl_on_match on_match, void *user) {
    for (uint32_t id = contest->first_id; id < contest->end_id; id++) {
        const struct tolerance *tolerance = tolerance_of(contest, id);
        if (tolerance != NULL
                ? sellers_search(contest->sellers, tolerance, contest->text, contest->length,
                                 first_unit(contest, id), gather, contest)
                : thompson_search(contest->thompson, id, TRAWL_ALL_MATCHES, contest->from, gather,
                                  contest) ||
                      thompson_has_failed(contest->thompson)) {
            return TRAWL_ERROR_MEMORY;
        }
    }
    trawl_match *matches = contest->matches.data;
    const size_t count = contest->matches.length / sizeof *matches;
    if (count > 1) {
        qsort(matches, count, sizeof *matches, compare_by_end);
    }
    for (size_t i = 0; i < count; i++) {
        if (on_match(&matches[i], user) != 0) {
            return TRAWL_STOPPED;
        }
    }
    return TRAWL_OK;
}

static int note_upcoming(const trawl_match *match, void *upcoming) {
    *(trawl_match *)upcoming = *match;
    return 0;
}

static void find_upcoming(struct contest *contest, uint32_t id, size_t from) {
    const struct tolerance *tolerance = tolerance_of(contest, id);
    if (tolerance != NULL) {
        /* Its occurrences do not depend on the other patterns' matches. */
        trawl_match *own = &contest->upcoming[id];
        do {
            *own = sellers_occurrence(contest->sellers, tolerance, contest->text, contest->length,
                                      from > contest->from ? (size_t)own->end
                                                           : first_unit(contest, id));
        } while (own->start < from);
        return;
    }
    contest->upcoming[id].start = TRAWL_UNSET;
    thompson_search(contest->thompson, id, contest->mode, from, note_upcoming,
                    &contest->upcoming[id]);
}

/* \K changes what is reported, and nothing else. */
static trawl_match as_reported(struct contest *contest, trawl_match match) {
    if (match.start != TRAWL_UNSET &&
        has_trait(contest->patterns->trees[match.pattern].root, HAS_KEEP)) {
        const uint64_t kept = thompson_group(contest->thompson, &match, 0).start;
        match.start = kept != TRAWL_UNSET ? kept : match.start;
    }
    return match;
}

static trawl_status report_leftmost(struct contest *contest, trawl_on_match on_match, void *user) {
    uint64_t last_end = TRAWL_UNSET;
    for (size_t from = contest->from;;) {
        trawl_match best = {.start = TRAWL_UNSET};
        for (uint32_t id = contest->first_id; id < contest->end_id; id++) {
            const trawl_match *own = &contest->upcoming[id];
            if (from == contest->from || own->start < from) {
                find_upcoming(contest, id, from);
            }
            if (own->start < best.start || (contest->mode == TRAWL_LEFTMOST_LONGEST &&
                                            own->start == best.start && own->end > best.end)) {
                best = *own;
            }
        }
        const trawl_match reported = as_reported(contest, best);
        if (best.start == TRAWL_UNSET || thompson_has_failed(contest->thompson)) {
            return thompson_has_failed(contest->thompson) ? TRAWL_ERROR_MEMORY : TRAWL_OK;
        }
        contest->attempt_start = (size_t)best.start;
        if (best.end != last_end && on_match(&reported, user) != 0) {
            return TRAWL_STOPPED;
        }
        last_end = best.end;
        from = (size_t)best.end + (best.start == best.end);
    }
}

trawl_status contest_run(struct contest *contest, trawl_mode mode, const uint8_t *text,
                         size_t length, size_t from, trawl_on_match on_match, void *user) {
    contest->mode = mode;
    contest->text = text;
    contest->length = length;
    contest->from = from;
    contest->matches.length = 0;
    thompson_begin(contest->thompson, text, length);
    return (mode == TRAWL_ALL_MATCHES ? report_all : report_leftmost)(contest, on_match, user);
}
