/* Which tables there are. Each call takes the workloads of its own kind. */
#ifndef TRAWL_PERF_SUITES_SUITES_H
#define TRAWL_PERF_SUITES_SUITES_H

#include "harness/table.h"
#include "kernels/bytes.h"
#include "workloads/invent.h"

#include <stdlib.h>

/* Tables that draw on workloads of certain names are left out where those are missing. */
void add_literal_tables(const struct workloads *workloads);
void add_regex_tables(const struct workloads *workloads);
void add_fuzzy_tables(const struct workloads *workloads);

/* The texts are as long as the log's, up to 10 MB. */
void add_regex_attack_tables(struct workload *log);

/* Invents its own rules and logs, and also runs `rules` as a stream. */
void add_rule_set_tables(struct workload *rules);

/* These take all the workloads. The last two are defined only where libtrawl-text is built. */
void add_classic_table(const struct workloads *workloads);
void add_scaling_table(const struct workloads *workloads);
void add_distance_tables(const struct workloads *workloads);
void add_structure_tables(const struct workloads *workloads);

/* Takes all the workloads. It is defined only where Hyperscan is installed and libhs is built. */
void add_libhs_tables(const struct workloads *workloads);

/* ---- For those. ---- */

enum peer { PEER_HYPERSCAN, PEER_PCRE2, PEER_RE2, PEER_EDLIB, PEER_COUNT };

/* Does nothing if the peer is not installed. */
void add_peer(struct table *table, enum peer peer, regime *how);

/* The best tier and avx2 are subjects. */
void add_tier_columns(struct table *table, regime *how);

/* For each of those subjects, a Hyperscan that is built for the same instructions. */
void add_hyperscan_by_tier(struct table *table, regime *how);

/* A table of time and memory, for each row's tenth and for the row itself. */
struct table *growth_table(const char *name, const char *title, struct contender contender,
                           regime *how);

struct contender trawl(const char *name);

/* For a column whose regime sees other matches than the rest of its row. */
struct contender unchecked(struct contender contender);

struct workload *derive(const char *name, struct workload *source, void (*make)(struct workload *));

#endif
