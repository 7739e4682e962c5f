/* Seeded random queries, with texts that are full of their matches and near misses. */
#ifndef TRAWL_TESTS_TRIALS_H
#define TRAWL_TESTS_TRIALS_H

#include "support/panel.h"

struct trial_size {
    size_t most_patterns, most_pattern_length, most_text_length;
};

struct trial {
    struct query query;
    struct pattern *patterns;
    uint8_t *pattern_bytes;
    uint8_t *text;
    size_t length;
};

struct trial trial_new(struct random *random, struct trial_size size);
void trial_free(struct trial trial);

/* Some of the flags that change what a regex's classes and anchors mean. */
static inline unsigned random_regex_flags(struct random *random) {
    return (random_below(random, 2) == 0 ? TRAWL_STRAY_BYTES : 0U) |
           (random_below(random, 2) == 0 ? TRAWL_UNICODE_POSIX : 0U) |
           (random_below(random, 8) == 0 ? TRAWL_DOT_ALL : 0U) |
           (random_below(random, 8) == 0 ? TRAWL_MULTILINE : 0U) |
           (random_below(random, 32) == 0 ? TRAWL_WHOLE_TEXT : 0U);
}

/* Runs the trial on a panel, and frees it. */
bool trial_agrees(struct trial trial, uint64_t seed, struct random *random);

/* Runs a trial for each seed on a panel. Prints the first seed that fails, and returns false. */
bool trials_agree(uint64_t first_seed, size_t count, struct trial_size size);

/* Sanitizers make a trial several times as dear. The plain build runs them all. */
static inline size_t affordable(size_t count) {
#ifdef IS_SANITIZED
    return (count + 7) / 8;
#else
    return count;
#endif
}

#endif
