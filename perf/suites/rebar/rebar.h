/* trawl-bench --rebar: regex cases in the format of rebar, Andrew Gallant's regex barometer.
 *
 * A case is one file with patterns, a haystack, and a model that says what to count. klv.c splits
 * the file into records and case.c makes sense of them; trial.c checks and times each engine of
 * engine.h on the case; report.c prints the results. */
#ifndef TRAWL_PERF_SUITES_REBAR_REBAR_H
#define TRAWL_PERF_SUITES_REBAR_REBAR_H

#include <stdbool.h>
#include <stddef.h>

/* Runs the cases that the harness's filter selects. Returns false if Trawl refused one or counted
 * it wrongly. A folder or file that cannot be read ends the program before anything is timed. */
bool rebar_run(const char *const *folders, size_t count);

#endif
