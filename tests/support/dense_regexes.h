/* Seeded random regexes over three letters, dense with look-around, atomic groups and loops that
 * may take nothing. Their texts are so short and so alike that most of their ways are tried. */
#ifndef TRAWL_TESTS_DENSE_REGEXES_H
#define TRAWL_TESTS_DENSE_REGEXES_H

#include "support/trials.h"

struct dense_style {
    size_t most_patterns, most_text_length;
    bool is_wide; /* some patterns read characters, and the text has invalid ones too */
};

struct trial dense_trial_new(struct random *random, struct dense_style style);

#endif
