/* Counts how many rules of a set spell each string of three or four bytes, whatever its case.
 *
 * Rules are written for some kind of text, so what many of them spell is likely to be in it:
 * "Mozilla" looks rare by its letters, but not among user-agent rules. */
#ifndef TRAWL_REGEX_PREFILTER_SHARED_GRAMS_H
#define TRAWL_REGEX_PREFILTER_SHARED_GRAMS_H

#include "syntax/tree.h"

struct shared_grams {
    struct gram_count *counts; /* by hash */
    unsigned shift;
};

/* The trees are as parsed. Returns false when out of memory. */
bool shared_grams_count(struct shared_grams *grams, struct arena *arena, const struct tree *trees,
                        size_t count);

/* About how many rules spell the whole literal. It is at least 1. */
size_t rules_spelling(const struct shared_grams *grams, const uint8_t *literal, size_t length);

#endif
