/* What trawl-text is asked to do, and its verbs. */
#ifndef TRAWL_CLI_TEXT_REQUEST_H
#define TRAWL_CLI_TEXT_REQUEST_H

#include "cli/common/flags.h"
#include "cli/common/memory.h"

#include <trawl/text.h>

/* The flags that only some verbs take. */
enum {
    FILES = FIRST_LONG_KEY,
    ALGORITHM,
    METRIC,
    COSTS,
    ERRORS,
    TOP,
    MIN_LENGTH,
    MIN_COUNT,
    PATTERNS,
    TREE,
    ALL,
    LEFTMOST,
    LCP,
    COUNT,
    LONGEST,
    SUFFIX,
    GENERATOR,
    LETTERS,
    JSON,
    HELP
};

#define BIT(flag) (1U << ((flag)-FIRST_LONG_KEY))

struct request {
    unsigned given; /* a BIT for each flag */
    const char *algorithm, *generator;
    trawl_text_costs costs;
    uint64_t errors, top, min_length, min_count, letters;
    size_t suffix;      /* 0 for the least, 1 for the greatest */
    char *const *words; /* the operands that come before the texts */
    struct bytes texts[2];
};

static inline bool has(const struct request *request, int flag) {
    return (request->given & BIT(flag)) != 0;
}

/* Each returns the library's status, or REFUSED after a complaint. */
typedef int verb(const struct request *request);

enum { REFUSED = -100 };

verb do_distance, do_align, do_lcs, do_common, do_borders, do_z, do_covers, do_period,
    do_suffix_array, do_locate, do_distinct, do_complete, do_lyndon, do_rotate, do_lz,
    do_palindromes, do_squares, do_runs, do_repeats, do_generate;

#endif
