/* The library says which patterns may be in the line, and only those are given to backtrackers. A
 * scan keeps the next match of each, and that of the exact patterns together, and takes the best.
 */
#include "cli/scanner/match/widened.h"

#include "cli/common/spelling.h"

#include <stdlib.h>

#define THE_EXACT_ONES UINT32_MAX

static const trawl_match no_match = {.start = TRAWL_UNSET, .end = TRAWL_UNSET};

struct search {
    const struct finder *finder;
    struct line line;
    struct subject subject;
    uint32_t *candidates; /* ascending */
    size_t candidate_count;
    trawl_status status;
};

static struct search begin_search(const struct finder *finder, struct line line) {
    struct search search = {.finder = finder,
                            .line = line,
                            .candidates = allocate(finder->pattern_count, sizeof(uint32_t))};
    search.status = trawl_which_list(finder->matcher, line.text, line.length, search.candidates,
                                     finder->pattern_count, &search.candidate_count);
    if (search.status == TRAWL_OK && search.candidate_count > 0) {
        search.subject = subject_of(line.text, line.length, finder->is_utf8);
    }
    return search;
}

static trawl_status end_search(struct search *search) {
    subject_free(&search->subject);
    free(search->candidates);
    return search->status;
}

static bool is_confirmed(struct search *search, uint32_t pattern) {
    const struct backtracker *backtracker = search->finder->backtrackers[pattern];
    bool is_found = true;
    if (backtracker != NULL) {
        search->status = backtracker_is_match(backtracker, &search->subject, &is_found);
    }
    return is_found && search->status == TRAWL_OK;
}

/* The index of the first candidate that matches, or their number. */
static size_t first_confirmed(struct search *search) {
    for (size_t i = 0; i < search->candidate_count && search->status == TRAWL_OK; i++) {
        if (is_confirmed(search, search->candidates[i])) {
            return i;
        }
    }
    return search->candidate_count;
}

trawl_status widened_is_match(const struct finder *finder, struct line line, bool *is_found) {
    struct search search = begin_search(finder, line);
    *is_found = false;
    for (size_t i = 0; i < search.candidate_count && search.status == TRAWL_OK; i++) {
        *is_found |= finder->backtrackers[search.candidates[i]] == NULL;
    }
    *is_found = *is_found || first_confirmed(&search) < search.candidate_count;
    return end_search(&search);
}

trawl_status widened_which_list(const struct finder *finder, struct line line, uint32_t *patterns,
                                size_t *count) {
    struct search search = begin_search(finder, line);
    *count = 0;
    for (size_t i = 0; i < search.candidate_count && search.status == TRAWL_OK; i++) {
        if (is_confirmed(&search, search.candidates[i])) {
            patterns[(*count)++] = search.candidates[i];
        }
    }
    return end_search(&search);
}

static trawl_match find_from(struct search *search, uint32_t pattern, size_t from,
                             trawl_span *groups, size_t group_count) {
    const struct finder *finder = search->finder;
    trawl_match match = no_match;
    if (pattern == THE_EXACT_ONES) {
        search->status = trawl_find_from(finder->exact, search->line.text, search->line.length,
                                         from, &match, groups, group_count);
        match.pattern = match.start != TRAWL_UNSET ? finder->exact_patterns[match.pattern] : 0;
        return match;
    }
    trawl_span whole;
    groups = group_count > 0 ? groups : &whole;
    search->status = backtracker_find(finder->backtrackers[pattern], &search->subject, from, groups,
                                      group_count > 0 ? group_count : 1);
    return (trawl_match){.start = groups->start, .end = groups->end, .pattern = pattern};
}

trawl_status widened_classify(const struct finder *finder, struct line line, trawl_match *match,
                              trawl_span *groups, size_t group_count) {
    struct search search = begin_search(finder, line);
    const size_t first = first_confirmed(&search);
    *match = no_match;
    if (first < search.candidate_count) {
        const uint32_t pattern = search.candidates[first];
        if (finder->backtrackers[pattern] != NULL) {
            *match = find_from(&search, pattern, 0, groups, group_count);
        } else {
            search.status =
                trawl_classify(finder->exact, line.text, line.length, match, groups, group_count);
            match->pattern = pattern;
        }
    }
    return end_search(&search);
}

struct cursor {
    uint32_t pattern;
    size_t from; /* where the search for `next` began */
    trawl_match next;
    bool has_searched;
};

static size_t set_up_cursors(const struct search *search, struct cursor *cursors) {
    size_t count = 0;
    bool has_exact = false;
    for (size_t i = 0; i < search->candidate_count; i++) {
        const bool is_exact = search->finder->backtrackers[search->candidates[i]] == NULL;
        if (!is_exact || !has_exact) {
            cursors[count++].pattern = is_exact ? THE_EXACT_ONES : search->candidates[i];
        }
        has_exact |= is_exact;
    }
    return count;
}

static bool is_better(trawl_match match, trawl_match other, trawl_mode mode) {
    return match.start != other.start ? match.start < other.start
           : mode == TRAWL_LEFTMOST_LONGEST && match.end != other.end
               ? match.end > other.end
               : match.pattern < other.pattern;
}

/* The best match from `from` on, with its groups in the sink. */
static trawl_match advance(struct search *search, struct cursor *cursors, size_t count, size_t from,
                           struct match_sink sink) {
    struct cursor *best = cursors;
    const struct cursor *with_groups = NULL;
    for (struct cursor *at = cursors; at < cursors + count && search->status == TRAWL_OK; at++) {
        if (!at->has_searched || at->next.start < from) {
            at->from = from;
            at->next = find_from(search, at->pattern, from, sink.groups, sink.group_count);
            at->has_searched = true;
            with_groups = at;
        }
        best = is_better(at->next, best->next, search->finder->mode) ? at : best;
    }
    if (best != with_groups && sink.group_count > 0 && search->status == TRAWL_OK) {
        find_from(search, best->pattern, best->from, sink.groups, sink.group_count);
    }
    best->has_searched = false;
    return best->next;
}

static size_t next_character(const struct search *search, size_t at) {
    const struct line line = search->line;
    const size_t length = search->finder->is_utf8 && at < line.length
                              ? character_length(line.text + at, line.length - at)
                              : 0;
    return at + (length > 0 ? length : 1);
}

trawl_status widened_scan(const struct finder *finder, struct line line, struct match_sink sink) {
    struct search search = begin_search(finder, line);
    struct cursor *cursors = allocate(search.candidate_count, sizeof *cursors);
    const size_t count = search.status == TRAWL_OK ? set_up_cursors(&search, cursors) : 0;
    uint64_t last_end = TRAWL_UNSET;
    for (size_t from = 0; count > 0 && from <= line.length && search.status == TRAWL_OK;) {
        const trawl_match match = advance(&search, cursors, count, from, sink);
        if (search.status != TRAWL_OK || match.start == TRAWL_UNSET) {
            break;
        }
        /* As in the library, no empty match starts where another ended. */
        if (match.end != last_end && sink.on_match(&match, sink.user)) {
            search.status = TRAWL_STOPPED;
        }
        last_end = match.end;
        from = match.end > from ? (size_t)match.end : next_character(&search, from);
    }
    free(cursors);
    return end_search(&search);
}
