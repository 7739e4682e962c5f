/* Random pattern sets, and texts for them. They depend on the seed alone, never on a library. */
#ifndef TRAWL_TESTS_HS_TRIALS_H
#define TRAWL_TESTS_HS_TRIALS_H

#include "support/random.h"

#include <hs.h>
#include <stdbool.h>

enum { MOST_PATTERNS = 8, TRIAL_TEXTS = 6, MOST_STRING_BYTES = 1023 };

/* It may hold NULs, and one follows it. */
struct string {
    char bytes[MOST_STRING_BYTES + 1];
    size_t length;
};

struct pattern {
    struct string expression;
    unsigned id, flags;
    hs_expr_ext_t ext;
    /* The same matches, asked for without the latitude of a prefilter or a single match. */
    struct string exact_expression;
    unsigned exact_flags;
};

struct trial {
    bool is_literal, is_utf8;
    unsigned count;
    struct pattern patterns[MOST_PATTERNS];
    struct string texts[TRIAL_TEXTS];
};

void draw_trial(struct random *random, struct trial *trial);

#endif
