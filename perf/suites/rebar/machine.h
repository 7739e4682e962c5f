/* What the figures were measured on. Ratios depend on it, so a report names it. */
#ifndef TRAWL_PERF_SUITES_REBAR_MACHINE_H
#define TRAWL_PERF_SUITES_REBAR_MACHINE_H

/* The model where Linux tells it, and else the architecture. */
const char *cpu_name(void);

/* The best tier of this CPU, unless TRAWL_ISA in the environment names another. */
const char *tier_in_use(void);

#endif
