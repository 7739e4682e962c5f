/* Seeded random approximate queries, with texts that are full of their near misses. */
#ifndef TRAWL_TESTS_SUPPORT_EDITS_H
#define TRAWL_TESTS_SUPPORT_EDITS_H

#include "support/regexes.h"

struct edit_style {
    size_t most_patterns, most_pattern_length, most_errors, most_text_length;
    bool is_wide; /* patterns and texts go past ASCII */
};

/* These two are as trials_agree. The second takes regexes and gives some of them errors. */
bool edit_trials_agree(uint64_t first_seed, size_t count, struct edit_style style);
bool approximate_regex_trials_agree(uint64_t first_seed, size_t count, struct regex_style style);

#endif
