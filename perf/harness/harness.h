/* google-benchmark, for cases that are written in C. */
#ifndef TRAWL_PERF_HARNESS_HARNESS_H
#define TRAWL_PERF_HARNESS_HARNESS_H

#include <stdbool.h>
#include <stddef.h>

#ifdef __cplusplus
extern "C" {
#endif

struct harness_case {
    /* Untimed. Returns why the case must not be timed, or NULL. */
    const char *(*prepare)(struct harness_case *self);
    /* Runs once, or `batch` times, and returns the seconds that count. */
    double (*run)(struct harness_case *self);
    size_t batch;   /* for runs too short to time alone, else 0; `prepare` sets it */
    size_t bytes;   /* that a run takes in; `prepare` sets it */
    double seconds; /* for a run, in the best repetition; 0 if it never ran */
};

/* Takes google-benchmark's own flags out of the arguments. */
void harness_begin(int *argc, char **argv);

void harness_add(const char *name, struct harness_case *self);

void harness_run(void);

#ifdef __cplusplus
}
#endif

#endif
