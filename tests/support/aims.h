/* Seeded random regexes that are aimed at one rewrite, or at one side of the condition on which the
 * planner picks a strategy. Regexes drawn from the whole syntax seldom meet those. RE2 reads all of
 * them as we do. */
#ifndef TRAWL_TESTS_AIMS_H
#define TRAWL_TESTS_AIMS_H

#include "support/trials.h"

enum { MOST_SHAPES = 8, MOST_AIMED_TEXT = 4 << 10, TEXTS_PER_AIMED_TRIAL = 4 };

/* How to tell that a trial has hit what it was aimed at. */
enum sign {
    HAS_WORDS,    /* in its explanation */
    LACKS_WORDS,  /* there */
    FEWER_LEAVES, /* in its tree, once that is simplified */
    SAME_LEAVES,
    LESS_DEPTH,
};

struct aim {
    const char *name;
    const char *shapes[MOST_SHAPES]; /* regexes with blanks, which aims.c explains */
    size_t least_patterns;           /* 0 for a single one */
    enum sign sign;
    const char *words;
};

/* NULL past the last. */
const struct aim *aim_at(size_t index);

/* It has room for a text, but none yet. */
struct trial aimed_trial_new(struct random *random, const struct aim *aim);

/* Gives the trial its text of that number. The first is long, and the others are one sample each.
 */
void aimed_trial_write_text(struct random *random, struct trial *trial, size_t number,
                            bool has_stray_bytes);

#endif
