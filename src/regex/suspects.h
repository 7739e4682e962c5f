/* Runs the guards over a text, a window at a time, and lists where which patterns may start.
 *
 * A window ends at a newline where it can. A guard lies in the line of its match's start, so such a
 * window needs nothing from the next. */
#ifndef TRAWL_REGEX_SUSPECTS_H
#define TRAWL_REGEX_SUSPECTS_H

#include "regex/regex.h"

enum { MOST_SUSPECTS = 2048 };

struct suspect {
    size_t from, to; /* the starts, which lie in one line */
    uint32_t seed;
    bool is_sure; /* the seed is a pattern, and one of the starts is a match's */
};

struct suspects {
    const struct regex *regex;
    const struct search *search;
    size_t from, to;     /* the window */
    bool splits_line;    /* so GROUP_FAR may start anywhere in it */
    bool is_flooded;     /* any pattern may start anywhere in it, and nothing is listed */
    size_t window_bytes; /* to try next */
    size_t flooded_until;
    size_t work, most_work;
    struct suspect *items, *spare; /* ordered by `from` */
    size_t count, first_of_source;
    struct search atom_search;
    uint32_t *seeds; /* room for the seeds of all items and groups */
};

bool suspects_init(struct suspects *suspects, struct arena *arena);

void suspects_begin(struct suspects *suspects, const struct regex *regex,
                    const struct search *search);

/* Lists the next window's, which starts at `from` and ends no later than `to`. */
trawl_status suspects_gather(struct suspects *suspects, size_t from, size_t to);

/* Makes the next window shorter, after one had too many. Returns false if it cannot be. */
bool suspects_narrow(struct suspects *suspects);

/* Makes the window flooded, and those that follow it for a while past `until`. */
void suspects_flood(struct suspects *suspects, size_t until);

/* A source adds its suspects in about their order, and then merges them with the earlier ones.
 * Adding returns false if there is no room or no budget left. */
bool suspects_add(struct suspects *suspects, struct suspect suspect);
void suspects_merge(struct suspects *suspects);

#endif
