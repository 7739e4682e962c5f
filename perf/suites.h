/* Which tables there are. */
#ifndef TRAWL_PERF_SUITES_H
#define TRAWL_PERF_SUITES_H

#include "workload.h"

/* Each workload in chunks, whole, by line, as a stream, and on each engine. */
void add_regime_tables(const struct workloads *workloads);

/* Scale, memmem, cliffs and hostile texts. They draw on one-word, feed-10k and feed-100k, and are
 * left out where those are missing. */
void add_derived_tables(const struct workloads *workloads);

#endif
