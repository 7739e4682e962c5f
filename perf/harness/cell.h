/* One case: a contender on a workload in a regime. */
#ifndef TRAWL_PERF_HARNESS_CELL_H
#define TRAWL_PERF_HARNESS_CELL_H

#include "harness/harness.h"
#include "harness/table.h"

struct cell {
    struct harness_case timing;
    const struct column *column;
    struct row *row;
    struct entrant entrant;
    size_t memory;
    bool is_checked, is_declined, is_wrong;
};

struct row {
    struct workload *workload;
    struct cell cells[MOST_COLUMNS];
    size_t matches; /* as the first contender to run counted them */
    bool is_counted;
    struct row *next;
};

void cell_register(struct cell *cell, const char *table_name, struct row *row,
                   const struct column *column);

#endif
