/* A regex with backreferences, conditions or recursion, as libpcre2 runs it. Threads share one. */
#ifndef TRAWL_CLI_SCANNER_MATCH_BACKTRACKER_H
#define TRAWL_CLI_SCANNER_MATCH_BACKTRACKER_H

#include "cli/scanner/match/subject.h"

#include <trawl/trawl.h>

struct backtracker;

struct backtracker_request {
    const char *regex; /* which the library has accepted as a prefilter; a NUL follows it */
    size_t length;
    trawl_syntax syntax; /* any but grok */
    unsigned flags;      /* the library's */
    bool takes_longest;
    uint32_t match_limit;
};

/* On failure it returns NULL, and a reason that the caller frees. */
struct backtracker *backtracker_new(struct backtracker_request request, char **reason);

/* NULL is ignored. */
void backtracker_free(struct backtracker *backtracker);

/* The first match that is attempted from `from` on, as group 0 of at least one; unset if there is
 * none. Offsets are the original text's. Past the match limit it gives TRAWL_ERROR_LIMIT. */
trawl_status backtracker_find(const struct backtracker *backtracker, const struct subject *subject,
                              size_t from, trawl_span *groups, size_t count);

/* The same without a span, for which any match will do. */
trawl_status backtracker_is_match(const struct backtracker *backtracker,
                                  const struct subject *subject, bool *is_found);

#endif
