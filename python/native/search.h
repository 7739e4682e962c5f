/* Finding matches by `re`'s rules, in bytes. Nothing here needs the GIL. */
#ifndef TRAWL_PYTHON_SEARCH_H
#define TRAWL_PYTHON_SEARCH_H

#include "variants.h"

struct subject {
    struct pattern *pattern;
    const struct matcher *searcher;
    const char *bytes;
    size_t length;
    bool is_wide;
};

/* As trawl_find_from, for a match that starts just at `at`. */
trawl_status find_anchored(const struct subject *subject, enum purpose purpose, size_t at,
                           trawl_match *match, trawl_span *groups, size_t count);

/* A search for every match, which can be stopped and taken up again. */
struct progress {
    size_t position;
    bool follows_match, follows_empty_match; /* one that ended at `position` */
    bool is_done;
};

/* Reports matches until the callback stops it, which under SCAN_AT_ONCE ends the search. */
trawl_status find_more(const struct subject *subject, struct progress *progress,
                       trawl_on_match on_match, void *user);

trawl_status count_matches(const struct subject *subject, uint64_t *count);

#endif
