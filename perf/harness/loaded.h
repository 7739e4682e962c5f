/* Calls of this build's shared libraries, whose names the benchmark already has from elsewhere. */
#ifndef TRAWL_PERF_HARNESS_LOADED_H
#define TRAWL_PERF_HARNESS_LOADED_H

#include "harness/contender.h"

/* Stores the address of a function in `pointer`, or ends the program. */
void load_call(const char *path, const char *name, void *pointer);

/* Is asked what libhs asks: every end, and no start. Like libhs it is a shared library, since a
 * call into one is a fair part of a short scan. */
extern const struct contender shared_trawl_contender;

#endif
