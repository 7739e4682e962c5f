/* Invented rules and texts of the shapes that a spam filter gives to libhs. */
#ifndef TRAWL_PERF_WORKLOADS_MAIL_H
#define TRAWL_PERF_WORKLOADS_MAIL_H

#include "harness/workload.h"

/* So many near-literal regexes for public suffixes, and prose with links. */
struct workload *suffix_workload(size_t rules, size_t text_bytes);

/* So many regexes with words, edges and short gaps, and a header's value on each line. */
struct workload *spam_workload(size_t rules, size_t text_bytes);

#endif
