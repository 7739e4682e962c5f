/* Something that counts a workload's matches. */
#ifndef TRAWL_PERF_CONTENDER_H
#define TRAWL_PERF_CONTENDER_H

#include "workload.h"

struct contender {
    const char *name;
    /* Returns the state for the calls below, or NULL if it fails on these patterns. */
    void *(*build)(const struct contender *self, const struct workload *workload);
    size_t (*count)(void *state, const uint8_t *text, size_t length);
    void (*release)(void *state);
    size_t (*memory)(const void *state);            /* NULL if unknown */
    const char *isa, *engine;                       /* Trawl's, or NULL */
    bool counts_otherwise;                          /* so its count is not checked */
    bool (*takes)(const struct workload *workload); /* before it is made; NULL for all */
};

/* The state of these is a matcher. */
struct contender trawl_contender(const char *name, const char *isa, const char *engine);

extern const struct contender reference_contender;
extern const struct contender libc_memmem_contender;
extern const struct contender trawl_memmem_contender;
extern const struct contender read_contender; /* only loads the bytes */
#ifdef HAVE_HYPERSCAN
extern const struct contender hyperscan_contender;
#endif

/* A callback, with a size_t as `user`. */
int add_one(const trawl_match *match, void *user);

#endif
