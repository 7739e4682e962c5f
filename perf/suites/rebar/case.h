/* One case: patterns, a haystack, and a model that says what is counted and what is timed.
 *
 * Besides rebar's keys, a file may have `count`, the right answer; `engines`, a list with commas of
 * the peers that suit the case; and `syntax`, which is "perl" for patterns in Perl's dialect.
 * Other keys are ignored. A case lasts as long as the program. */
#ifndef TRAWL_PERF_SUITES_REBAR_CASE_H
#define TRAWL_PERF_SUITES_REBAR_CASE_H

#include "suites/rebar/klv.h"

/* What an engine counts in one text. */
enum task {
    TASK_COUNT,    /* matches */
    TASK_SPANS,    /* the bytes of all matches */
    TASK_CAPTURES, /* the groups that took part in each match, with group 0 */
    TASK_IS_MATCH, /* 1 if there is a match */
    TASK_WHICH,    /* the patterns that match */
    TASK_PARSE,    /* the groups that took part, for the first pattern that matches */
    TASK_ENDS,     /* each pattern's ends of matches, overlapping ones too */
    TASK_STREAM,   /* the same, with the text cut into writes */
    TASK_KINDS
};

enum { WRITE_BYTES = 1460 }; /* what a TCP segment holds on Ethernet */

struct model {
    const char *name;
    enum task task;
    bool is_by_line;  /* each line is a text of its own */
    bool times_build; /* and searches only to check the count */
};

/* NULL if we do not run it. */
const struct model *model_named(const char *name);

struct rebar_case {
    const char *name, *model_name; /* both safe to print */
    const struct model *model;     /* NULL if we do not run it */
    const char **patterns;         /* each is followed by a NUL, and may hold one too */
    size_t *pattern_lengths;
    size_t pattern_count;
    bool is_caseless, is_unicode, is_perl;
    struct slice haystack;
    struct slice engines; /* its bytes are NULL if the file has no list */
    bool has_count;
    size_t count;
};

/* Unpacks the file if its name ends in .xz. Ends the program on an error. */
const struct rebar_case *case_read(const char *path);

/* A case without a list of engines admits them all. */
bool case_admits(const struct rebar_case *rebar_case, const char *engine);

bool has_suffix(const char *string, const char *suffix);

#endif
