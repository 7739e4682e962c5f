/* Scanning a block, for matches or for the lines that hold them. */
#include "core/verify.h"

struct line_search {
    struct search search;
    find_line_kernel *find_line;
    trawl_on_match on_match;
    void *user;
};

static NEVER_INLINE trawl_status run_engine(const trawl_matcher *matcher, enum goal goal,
                                            enum need need, const uint8_t *text, size_t length,
                                            trawl_on_match on_match, void *user) {
    struct search search;
    search_begin(&search, goal, text_or_empty(text), length, on_match, user);
    search.need = (uint8_t)need;
    return engine_scan(matcher->engine, &search, length + 1);
}

static inline trawl_status scan_block(const trawl_matcher *matcher, enum goal goal, enum need need,
                                      const uint8_t *text, size_t length, trawl_on_match on_match,
                                      void *user) {
    return engine_rules_out(matcher->engine, text, length)
               ? TRAWL_OK
               : run_engine(matcher, goal, need, text, length, on_match, user);
}

/* Reports the line around a match, and passes over the rest of that line. */
static int report_line(const trawl_match *match, void *user) {
    struct line_search *lines = user;
    struct search *search = &lines->search;
    const struct extent found = lines->find_line(
        search->text, search->length, (struct extent){(size_t)match->start, (size_t)match->end});
    const trawl_match line = {.start = found.start,
                              .end = found.end,
                              .pattern = match->pattern,
                              .distance = match->distance};
    search->resume = found.end + 1;
    return lines->on_match(&line, lines->user);
}

static NEVER_INLINE trawl_status report_every_line(const struct tier *tier, const uint8_t *text,
                                                   size_t length, trawl_on_match on_match,
                                                   void *user) {
    struct candidates newlines;
    size_t start = 0;
    for (size_t from = 0, next = 0; from < length; from = next) {
        next = tier->find_probes(&NEWLINE_PROBE, text, length, from,
                                 min_size(length, from + MAX_FILTER_SPAN), &newlines);
        for (size_t i = 0; i < newlines.count; i++) {
            const trawl_match line = {.start = start, .end = from + newlines.offsets[i]};
            start = (size_t)line.end + 1;
            if (on_match(&line, user) != 0) {
                return TRAWL_STOPPED;
            }
        }
    }
    return start < length && on_match(&(trawl_match){.start = start, .end = length}, user) != 0
               ? TRAWL_STOPPED
               : TRAWL_OK;
}

static trawl_status scan_lines(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                               trawl_on_match on_match, void *user) {
    if (length == 0 || engine_rules_out(matcher->engine, text, length)) {
        return TRAWL_OK;
    }
    if (matcher->matches_any_text && matcher->patterns.count == 1) {
        return report_every_line(matcher->tier, text, length, on_match, user);
    }
    struct line_search lines;
    lines.find_line = matcher->tier->find_line;
    lines.on_match = on_match;
    lines.user = user;
    search_begin(&lines.search, GOAL_LINES, text, length, report_line, &lines);
    /* A final newline ends a line, and starts none. */
    return engine_scan(matcher->engine, &lines.search, length + (text[length - 1] != '\n'));
}

/* The reference goes first, so that only matches which it has confirmed are passed on. */
static NEVER_INLINE trawl_status scan_verified(const trawl_matcher *matcher, enum goal goal,
                                               enum need need, const uint8_t *text, size_t length,
                                               trawl_on_match on_match, void *user) {
    struct verifier verifier;
    const bool by_lines = goal == GOAL_LINES;
    trawl_status status =
        verifier_open(&verifier, matcher, by_lines ? GOAL_ALL : goal, on_match, user);
    if (status == TRAWL_OK) {
        status =
            (by_lines ? reference_scan_lines : reference_write)(verifier.reference, text, length);
    }
    if (status == TRAWL_OK && !by_lines) {
        status = reference_finish(verifier.reference);
    }
    verifier.reference_is_done = true;
    if (status == TRAWL_OK) {
        status = by_lines
                     ? scan_lines(matcher, text, length, verifier_on_match, &verifier)
                     : scan_block(matcher, goal, need, text, length, verifier_on_match, &verifier);
    }
    return verifier_close(&verifier, status);
}

trawl_status trawl_scan(const trawl_matcher *matcher, const void *text, size_t length,
                        trawl_on_match on_match, void *user) {
    if (matcher == NULL || on_match == NULL || (text == NULL && length > 0)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (matcher->reference != NULL) {
        return scan_verified(matcher, matcher->goal, matcher->scan_need, text, length, on_match,
                             user);
    }
    return scan_block(matcher, matcher->goal, matcher->scan_need, text, length, on_match, user);
}

trawl_status trawl_scan_lines(const trawl_matcher *matcher, const void *text, size_t length,
                              trawl_on_match on_match, void *user) {
    if (matcher == NULL || on_match == NULL || (text == NULL && length > 0)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (matcher->reference != NULL) {
        return scan_verified(matcher, GOAL_LINES, NEED_MATCHES, text, length, on_match, user);
    }
    return scan_lines(matcher, text, length, on_match, user);
}

struct late_matches {
    size_t from;
    trawl_on_match on_match;
    void *user;
};

/* Literals that are found by their ends may start too early. */
static int relay_if_late(const trawl_match *match, void *user) {
    const struct late_matches *late = user;
    return match->start >= late->from && late->on_match(match, late->user);
}

static trawl_status scan_from(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                              size_t from, trawl_on_match on_match, void *user) {
    struct late_matches late = {.from = from, .on_match = on_match, .user = user};
    struct search search;
    search_begin(&search, matcher->goal, text, length, relay_if_late, &late);
    search.position = from;
    return engine_scan(matcher->engine, &search, length + 1);
}

trawl_status trawl_scan_from(const trawl_matcher *matcher, const void *text, size_t length,
                             size_t from, trawl_on_match on_match, void *user) {
    if (matcher == NULL || on_match == NULL || (text == NULL && length > 0)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (from == 0 || from > length) {
        return from == 0 ? trawl_scan(matcher, text, length, on_match, user) : TRAWL_OK;
    }
    if (matcher->reference == NULL) {
        return scan_from(matcher, text, length, from, on_match, user);
    }
    struct verifier verifier;
    trawl_status status = verifier_open(&verifier, matcher, matcher->goal, on_match, user);
    if (status == TRAWL_OK) {
        status = reference_scan_from(verifier.reference, text, length, from);
    }
    verifier.reference_is_done = true;
    if (status == TRAWL_OK) {
        status = scan_from(matcher, text, length, from, verifier_on_match, &verifier);
    }
    return verifier_close(&verifier, status);
}

static int keep_best(const trawl_match *match, void *user) {
    trawl_match *best = user;
    if (best->end == TRAWL_UNSET || match->distance < best->distance) {
        *best = *match;
    }
    return best->distance == 0;
}

trawl_status trawl_find_best(const trawl_matcher *matcher, const void *text, size_t length,
                             trawl_match *match) {
    if (matcher == NULL || (text == NULL && length > 0) || match == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    *match = (trawl_match){TRAWL_UNSET, TRAWL_UNSET, 0, 0};
    const trawl_status status = (matcher->reference != NULL ? scan_verified : scan_block)(
        matcher, GOAL_ALL, NEED_MATCHES, text, length, keep_best, match);
    return status == TRAWL_STOPPED ? TRAWL_OK : status;
}
