/* A run of one class that every match of a regex holds. `\b[0-9a-f]{40}\b` has no literal, but so
 * many hexadecimal digits in a row are as rare as one. */
#ifndef TRAWL_REGEX_RULES_REQUIRED_RUN_H
#define TRAWL_REGEX_RULES_REQUIRED_RUN_H

#include "syntax/tree.h"

struct required_run {
    struct byte_set members;
    uint32_t length;                /* a longer run is known by its first LONGEST_FOUND_RUN bytes */
    uint32_t least_lead, most_lead; /* in bytes, from a match's start to the run's */
    double rate;                    /* the share of positions at which it is expected; 1 if none */
};

/* The rarest. The tree is simplified and regular. */
struct required_run required_run_of(const struct node *root);

#endif
