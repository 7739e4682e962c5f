/* Patterns, as the command means them, against one line at a time. Threads share a finder.
 *
 * Most often it is just a matcher of the library. It adds two things. A regex that the library can
 * only widen is confirmed by a backtracker. And the CR of a CRLF, which patterns do not see, is
 * shown to them after all if one of them asks for a CR. */
#ifndef TRAWL_CLI_SCANNER_MATCH_FINDER_H
#define TRAWL_CLI_SCANNER_MATCH_FINDER_H

#include "cli/scanner/match/backtracker.h"
#include "cli/scanner/request/options.h"

struct finder {
    trawl_matcher *matcher; /* has every pattern, and hits wherever one does */
    size_t pattern_count;
    /* These three are NULL unless some pattern is widened there. */
    struct backtracker **backtrackers; /* by pattern; NULL for one that is not */
    trawl_matcher *exact;              /* has the others, if there are any */
    uint32_t *exact_patterns;          /* by their numbers in it */
    trawl_mode mode;
    bool is_utf8;
    bool seeks_returns;
    bool prefers_returns; /* a line that matches with its CR is not also tried without */
    bool restarts_words;  /* as in grep -Fow with several strings, a match's end is a word's edge */
};

struct line {
    const char *text;
    size_t length;
    bool has_return; /* just after that length */
};

/* `length` leaves out only the newline. */
static inline struct line line_of(const struct options *options, const char *text, size_t length) {
    const bool has_return = length > 0 && text[length - 1] == '\r' && hides_returns(options);
    return (struct line){.text = text, .length = length - has_return, .has_return = has_return};
}

/* Takes a scan's matches, as the library's callbacks do. */
struct match_sink {
    trawl_on_match on_match;
    void *user;
    trawl_span *groups; /* filled before each call */
    size_t group_count; /* may be 0 */
};

/* Each means what the library's call of its name does. TRAWL_ERROR_LIMIT is the match limit. */
trawl_status finder_is_match(const struct finder *finder, struct line line, bool *is_found);
trawl_status finder_scan(const struct finder *finder, struct line line, struct match_sink sink);
trawl_status finder_count(const struct finder *finder, struct line line, uint64_t *count);
trawl_status finder_classify(const struct finder *finder, struct line line, trawl_match *match,
                             trawl_span *groups, size_t group_count);

/* There must be room for every pattern. They come in no order. */
trawl_status finder_which_list(const struct finder *finder, struct line line, uint32_t *patterns,
                               size_t *count);

void finder_free(struct finder *finder);

#endif
