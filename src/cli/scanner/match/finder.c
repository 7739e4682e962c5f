#include "cli/scanner/match/finder.h"

#include "cli/scanner/match/widened.h"

#include <stdlib.h>

static bool shows_return(const struct finder *finder, struct line line) {
    return finder->seeks_returns && line.has_return;
}

static struct line with_return(struct line line) {
    return (struct line){.text = line.text, .length = line.length + 1};
}

static trawl_status is_match_as_given(const struct finder *finder, struct line line,
                                      bool *is_found) {
    if (finder->backtrackers != NULL) {
        return widened_is_match(finder, line, is_found);
    }
    int found = 0;
    const trawl_status status = trawl_is_match(finder->matcher, line.text, line.length, &found);
    *is_found = found;
    return status;
}

trawl_status finder_is_match(const struct finder *finder, struct line line, bool *is_found) {
    const trawl_status status = is_match_as_given(finder, line, is_found);
    return status == TRAWL_OK && !*is_found && shows_return(finder, line)
               ? is_match_as_given(finder, with_return(line), is_found)
               : status;
}

struct capturing {
    const trawl_matcher *matcher;
    struct line line;
    struct match_sink sink;
    trawl_status status;
};

static int capture(const trawl_match *match, void *user) {
    struct capturing *scan = user;
    scan->status = trawl_captures(scan->matcher, scan->line.text, scan->line.length, match,
                                  scan->sink.groups, scan->sink.group_count);
    return scan->status != TRAWL_OK || scan->sink.on_match(match, scan->sink.user);
}

/* The patterns are nonempty strings, which have no group but the match. */
static trawl_status scan_restarting(const struct finder *finder, struct line line,
                                    struct match_sink sink) {
    for (trawl_match match = {0};;) {
        const size_t from = (size_t)match.end;
        const trawl_status status =
            trawl_find(finder->matcher, line.text + from, line.length - from, &match, NULL, 0);
        if (status != TRAWL_OK || match.start == TRAWL_UNSET) {
            return status;
        }
        match.start += from;
        match.end += from;
        if (sink.on_match(&match, sink.user)) {
            return TRAWL_STOPPED;
        }
    }
}

static trawl_status scan_as_given(const struct finder *finder, struct line line,
                                  struct match_sink sink) {
    if (finder->backtrackers != NULL) {
        return widened_scan(finder, line, sink);
    }
    if (sink.group_count == 0) {
        return finder->restarts_words
                   ? scan_restarting(finder, line, sink)
                   : trawl_scan(finder->matcher, line.text, line.length, sink.on_match, sink.user);
    }
    struct capturing scan = {.matcher = finder->matcher, .line = line, .sink = sink};
    const trawl_status status = trawl_scan(finder->matcher, line.text, line.length, capture, &scan);
    return scan.status != TRAWL_OK ? scan.status : status;
}

/* A line's matches are those without its CR. With it, it has those that take the CR too; or if it
 * had none before, all. */
struct two_scans {
    struct match_sink sink;
    bool may_overlap, has_matched;
    uint64_t last_end, length;
};

static int take_without_return(const trawl_match *match, void *user) {
    struct two_scans *scans = user;
    scans->has_matched = true;
    scans->last_end = match->end;
    return scans->sink.on_match(match, scans->sink.user);
}

static int take_with_return(const trawl_match *match, void *user) {
    const struct two_scans *scans = user;
    const bool takes_return = match->start <= scans->length && match->end > scans->length &&
                              (scans->may_overlap || match->start >= scans->last_end);
    return (takes_return || !scans->has_matched) && scans->sink.on_match(match, scans->sink.user);
}

trawl_status finder_scan(const struct finder *finder, struct line line, struct match_sink sink) {
    if (!shows_return(finder, line)) {
        return scan_as_given(finder, line, sink);
    }
    if (finder->prefers_returns) {
        bool is_found;
        const trawl_status status = is_match_as_given(finder, with_return(line), &is_found);
        return status == TRAWL_OK ? scan_as_given(finder, is_found ? with_return(line) : line, sink)
                                  : status;
    }
    struct two_scans scans = {
        .sink = sink, .may_overlap = finder->mode == TRAWL_ALL_MATCHES, .length = line.length};
    sink.user = &scans;
    sink.on_match = take_without_return;
    const trawl_status status = scan_as_given(finder, line, sink);
    sink.on_match = take_with_return;
    return status == TRAWL_OK ? scan_as_given(finder, with_return(line), sink) : status;
}

static int count_match(const trawl_match *match, void *count) {
    (void)match;
    ++*(uint64_t *)count;
    return 0;
}

trawl_status finder_count(const struct finder *finder, struct line line, uint64_t *count) {
    *count = 0;
    return finder->backtrackers == NULL && !shows_return(finder, line)
               ? trawl_count(finder->matcher, line.text, line.length, count)
               : finder_scan(finder, line,
                             (struct match_sink){.on_match = count_match, .user = count});
}

static trawl_status classify_as_given(const struct finder *finder, struct line line,
                                      trawl_match *match, trawl_span *groups, size_t group_count) {
    return finder->backtrackers != NULL ? widened_classify(finder, line, match, groups, group_count)
                                        : trawl_classify(finder->matcher, line.text, line.length,
                                                         match, groups, group_count);
}

trawl_status finder_classify(const struct finder *finder, struct line line, trawl_match *match,
                             trawl_span *groups, size_t group_count) {
    trawl_match other = {.start = TRAWL_UNSET};
    trawl_status status = shows_return(finder, line)
                              ? classify_as_given(finder, with_return(line), &other, NULL, 0)
                              : TRAWL_OK;
    if (status == TRAWL_OK) {
        status = classify_as_given(finder, line, match, groups, group_count);
    }
    if (status == TRAWL_OK && other.start != TRAWL_UNSET &&
        (match->start == TRAWL_UNSET || other.pattern < match->pattern)) {
        status = classify_as_given(finder, with_return(line), match, groups, group_count);
    }
    return status;
}

static trawl_status which_as_given(const struct finder *finder, struct line line,
                                   uint32_t *patterns, size_t *count) {
    return finder->backtrackers != NULL ? widened_which_list(finder, line, patterns, count)
                                        : trawl_which_list(finder->matcher, line.text, line.length,
                                                           patterns, finder->pattern_count, count);
}

trawl_status finder_which_list(const struct finder *finder, struct line line, uint32_t *patterns,
                               size_t *count) {
    trawl_status status = which_as_given(finder, line, patterns, count);
    if (status != TRAWL_OK || !shows_return(finder, line)) {
        return status;
    }
    uint32_t *others = allocate(finder->pattern_count, sizeof *others);
    size_t other_count = 0;
    status = which_as_given(finder, with_return(line), others, &other_count);
    const size_t first_count = *count;
    for (size_t i = 0, at = 0; i < other_count && status == TRAWL_OK; i++) {
        while (at < first_count && patterns[at] < others[i]) {
            at++;
        }
        if (at == first_count || patterns[at] != others[i]) {
            patterns[(*count)++] = others[i];
        }
    }
    free(others);
    return status;
}

void finder_free(struct finder *finder) {
    for (size_t i = 0; finder->backtrackers != NULL && i < finder->pattern_count; i++) {
        backtracker_free(finder->backtrackers[i]);
    }
    free(finder->backtrackers);
    free(finder->exact_patterns);
    trawl_matcher_free(finder->exact);
    trawl_matcher_free(finder->matcher);
}
