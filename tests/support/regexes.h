/* Seeded random regexes, each with a text that it is likely to match. */
#ifndef TRAWL_TESTS_REGEXES_H
#define TRAWL_TESTS_REGEXES_H

#include "support/trials.h"

struct regex_style {
    size_t most_patterns, most_items, most_text_length;
    bool is_wide;      /* patterns and texts go past ASCII */
    bool looks_around; /* they are Perl's, and have look-around and atomic groups */
    bool is_perl;      /* in Perl's syntax, which the above implies */
    bool is_portable;  /* only what RE2 reads alike */
};

struct trial regex_trial_new(struct random *random, struct regex_style style);

/* As trials_agree. */
bool regex_trials_agree(uint64_t first_seed, size_t count, struct regex_style style);

#endif
