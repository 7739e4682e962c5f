/* Workloads that a search engine might be far slower on than on its usual ones. Each is made on
 * first use, from `feed`: some thousands of indicators, and a log. */
#ifndef TRAWL_PERF_WORKLOADS_CLIFFS_H
#define TRAWL_PERF_WORKLOADS_CLIFFS_H

#include "harness/workload.h"

/* Unusual patterns, flags and scripts. */
void add_cliffs(struct workloads *list, struct workload *feed);

/* Texts built to defeat each filter. */
void add_hostile(struct workloads *list, struct workload *feed);

#endif
