#include "reference/tree_search.h"

#include "reference/sellers.h"
#include "reference/thompson.h"
#include "syntax/tree.h"

#include <stdlib.h>

struct tree_search {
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

struct tree_search *tree_search_new(struct arena *arena, const struct patterns *patterns,
                                    const struct program *program) {
    struct tree_search *search = arena_allocate(arena, 1, sizeof *search);
    if (search == NULL) {
        return NULL;
    }
    search->arena = arena;
    search->patterns = patterns;
    search->end_id = (uint32_t)patterns->count;
    search->thompson = thompson_new(arena, program);
    search->upcoming = arena_allocate(arena, patterns->count, sizeof *search->upcoming);
    search->sellers = sellers_new(arena, patterns);
    return search->thompson != NULL && search->sellers != NULL && search->upcoming != NULL ? search
                                                                                           : NULL;
}

void tree_search_restrict(struct tree_search *search, uint32_t pattern) {
    search->first_id = pattern;
    search->end_id = pattern + 1;
}

size_t tree_search_attempt_start(const struct tree_search *search) {
    return search->attempt_start;
}

static int compare_patterns(const void *id, const void *tolerance) {
    const uint32_t own = ((const struct tolerance *)tolerance)->pattern;
    return (*(const uint32_t *)id > own) - (*(const uint32_t *)id < own);
}

/* NULL for an exact pattern. */
static const struct tolerance *tolerance_of(const struct tree_search *search, uint32_t id) {
    return bsearch(&id, search->patterns->tolerances, search->patterns->tolerance_count,
                   sizeof(struct tolerance), compare_patterns);
}

/* An approximate pattern that reads characters starts within none. */
static size_t first_unit(const struct tree_search *search, uint32_t id) {
    size_t at = search->from;
    while ((search->patterns->flags[id] & TRAWL_UTF8) &&
           symbol_at(search->text, search->length, at, false).index > 0) {
        at++;
    }
    return at;
}

static int gather(const trawl_match *match, void *user) {
    struct tree_search *search = user;
    return !buffer_append(&search->matches, search->arena, match, sizeof *match);
}

static int compare_by_end(const void *a, const void *b) {
    const trawl_match *first = a;
    const trawl_match *second = b;
    if (first->end != second->end) {
        return first->end < second->end ? -1 : 1;
    }
    return (first->pattern > second->pattern) - (first->pattern < second->pattern);
}

static trawl_status report_all(struct tree_search *search, trawl_on_match on_match, void *user) {
    for (uint32_t id = search->first_id; id < search->end_id; id++) {
        const struct tolerance *tolerance = tolerance_of(search, id);
        if (tolerance != NULL
                ? sellers_search(search->sellers, tolerance, search->text, search->length,
                                 first_unit(search, id), gather, search)
                : thompson_search(search->thompson, id, TRAWL_ALL_MATCHES, search->from, gather,
                                  search) ||
                      thompson_has_failed(search->thompson)) {
            return TRAWL_ERROR_MEMORY;
        }
    }
    trawl_match *matches = search->matches.data;
    const size_t count = search->matches.length / sizeof *matches;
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

static void find_upcoming(struct tree_search *search, uint32_t id, size_t from) {
    const struct tolerance *tolerance = tolerance_of(search, id);
    if (tolerance != NULL) {
        /* Its occurrences do not depend on the other patterns' matches. */
        trawl_match *own = &search->upcoming[id];
        do {
            *own =
                sellers_occurrence(search->sellers, tolerance, search->text, search->length,
                                   from > search->from ? (size_t)own->end : first_unit(search, id));
        } while (own->start < from);
        return;
    }
    search->upcoming[id].start = TRAWL_UNSET;
    thompson_search(search->thompson, id, search->mode, from, note_upcoming, &search->upcoming[id]);
}

/* \K changes what is reported, and nothing else. */
static trawl_match as_reported(struct tree_search *search, trawl_match match) {
    if (match.start != TRAWL_UNSET &&
        has_trait(search->patterns->trees[match.pattern].root, HAS_KEEP)) {
        const uint64_t kept = thompson_group(search->thompson, &match, 0).start;
        match.start = kept != TRAWL_UNSET ? kept : match.start;
    }
    return match;
}

static trawl_status report_leftmost(struct tree_search *search, trawl_on_match on_match,
                                    void *user) {
    uint64_t last_end = TRAWL_UNSET;
    for (size_t from = search->from;;) {
        trawl_match best = {.start = TRAWL_UNSET};
        for (uint32_t id = search->first_id; id < search->end_id; id++) {
            const trawl_match *own = &search->upcoming[id];
            if (from == search->from || own->start < from) {
                find_upcoming(search, id, from);
            }
            if (own->start < best.start || (search->mode == TRAWL_LEFTMOST_LONGEST &&
                                            own->start == best.start && own->end > best.end)) {
                best = *own;
            }
        }
        const trawl_match reported = as_reported(search, best);
        if (best.start == TRAWL_UNSET || thompson_has_failed(search->thompson)) {
            return thompson_has_failed(search->thompson) ? TRAWL_ERROR_MEMORY : TRAWL_OK;
        }
        search->attempt_start = (size_t)best.start;
        if (best.end != last_end && on_match(&reported, user) != 0) {
            return TRAWL_STOPPED;
        }
        last_end = best.end;
        from = (size_t)best.end + (best.start == best.end);
    }
}

trawl_status tree_search_run(struct tree_search *search, trawl_mode mode, const uint8_t *text,
                             size_t length, size_t from, trawl_on_match on_match, void *user) {
    search->mode = mode;
    search->text = text;
    search->length = length;
    search->from = from;
    search->matches.length = 0;
    thompson_begin(search->thompson, text, length);
    return (mode == TRAWL_ALL_MATCHES ? report_all : report_leftmost)(search, on_match, user);
}
