/* Unpacks a whole .xz file in memory. Haystacks run to megabytes, so cases are often kept so. */
#ifndef TRAWL_PERF_SUITES_REBAR_XZ_H
#define TRAWL_PERF_SUITES_REBAR_XZ_H

#include "harness/workload.h"

/* Ends the program, naming `label`, if the data is damaged or the build lacks liblzma. */
struct buffer xz_unpack(struct buffer packed, const char *label);

#endif
