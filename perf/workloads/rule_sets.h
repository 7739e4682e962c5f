/* Invented rule sets, in the shapes that people's own have, each with a log that it matches in. */
#ifndef TRAWL_PERF_WORKLOADS_RULE_SETS_H
#define TRAWL_PERF_WORKLOADS_RULE_SETS_H

#include "harness/workload.h"

/* Adds a workload for each shape, named SHAPE-RULES, and made on first use. Each has the usual
 * number of rules over `divisor`. */
void add_rule_set_workloads(struct workloads *list, size_t text_bytes, size_t divisor);

#endif
