/* The table of trials, and the figures that sum it up. A ratio is the fastest peer's time over
 * Trawl's. Searches and builds are summed up apart, since a gain in one is often paid for in the
 * other. */
#ifndef TRAWL_PERF_SUITES_REBAR_REPORT_H
#define TRAWL_PERF_SUITES_REBAR_REPORT_H

#include "suites/rebar/trial.h"

/* Prints the trials that were selected. Returns false if Trawl was at fault in any. */
bool report_print(const struct trial *trials);

#endif
