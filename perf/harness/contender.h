/* Something that counts a workload's matches. */
#ifndef TRAWL_PERF_HARNESS_CONTENDER_H
#define TRAWL_PERF_HARNESS_CONTENDER_H

#include "harness/workload.h"

typedef size_t counter(void *state, const uint8_t *text, size_t length);

struct contender {
    const char *name;
    /* Returns the state for the calls below, or NULL if it fails on these patterns. */
    void *(*build)(const struct contender *self, const struct workload *workload);
    counter *count;       /* the matches */
    counter *count_lines; /* those with a match */
    counter *extract;     /* sums the lengths of the first match's fields */
    void (*release)(void *state);
    size_t (*memory)(const void *state);            /* NULL if unknown */
    const char *isa, *engine;                       /* named as Trawl names them, or NULL */
    bool counts_otherwise;                          /* so its count is not checked */
    bool (*takes)(const struct workload *workload); /* before it is made; NULL for all */
    const void *detail; /* for a `build` that serves several contenders */
};

/* The state of these is a matcher. */
struct contender trawl_contender(const char *name, const char *isa, const char *engine);

extern const struct contender reference_contender;
extern const struct contender libc_memmem_contender;
extern const struct contender trawl_memmem_contender;
extern const struct contender read_contender; /* only loads the bytes */
/* Each of these is defined only where its library is installed. */
extern const struct contender hyperscan_contender, pcre2_contender, re2_contender, edlib_contender;

enum { FIELD_GROUPS = 9 }; /* the match, and eight fields */

static inline size_t sum_of_fields(const trawl_span *groups) {
    size_t sum = 0;
    for (size_t i = 1; i < FIELD_GROUPS; i++) {
        sum += groups[i].end - groups[i].start;
    }
    return sum;
}

/* A callback, with a size_t as `user`. */
int add_one(const trawl_match *match, void *user);

#endif
