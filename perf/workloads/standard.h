/* The workloads that trawl-bench makes for itself when it is given none. */
#ifndef TRAWL_PERF_WORKLOADS_STANDARD_H
#define TRAWL_PERF_WORKLOADS_STANDARD_H

#include "workloads/invent.h"

void add_standard_workloads(struct workloads *list, size_t text_bytes);

/* Appends lines: words that occur in an invented log, but seldom. */
void append_rare_words(struct buffer *out, struct random *random, enum script script, size_t count);

#endif
