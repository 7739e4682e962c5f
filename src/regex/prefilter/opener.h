/* The literal that opens an irregular regex, as in `(?<=port )\d+` and `user=\K\w+`.
 *
 * The filters see only what a match takes, so they miss one in look-behind. And where a regex has
 * no other literal, the backtracker can start at each hit with no DFA between. */
#ifndef TRAWL_REGEX_PREFILTER_OPENER_H
#define TRAWL_REGEX_PREFILTER_OPENER_H

#include "dispatch/tier.h"
#include "syntax/tree.h"

enum { LONGEST_OPENER = 16 };

struct opener {
    uint8_t bytes[LONGEST_OPENER];
    size_t length; /* 0 if there is none */
    size_t behind; /* from its first byte to where an attempt begins */
};

/* None if the regex has as long a literal further on, which the filters will use. */
struct opener opener_of(const struct node *root);

/* The first place from `from` on where an attempt may begin, or else `to`. */
size_t next_opening(const struct opener *opener, const struct tier *tier, const uint8_t *text,
                    size_t length, size_t from, size_t to);

#endif
