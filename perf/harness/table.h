/* Tables of cases: a row for each workload, a column for each contender. A cell's benchmark is
 * named TABLE/ROW/COLUMN. */
#ifndef TRAWL_PERF_HARNESS_TABLE_H
#define TRAWL_PERF_HARNESS_TABLE_H

#include "harness/regime.h"

enum { MOST_COLUMNS = 24 };

/* A ratio is shown for each subject, to the fastest peer. */
enum role { SHOWN, SUBJECT, PEER };

struct column {
    struct contender contender;
    regime *regime;
    enum role role;
    /* NULL for the row's own workload. Another one's count is not compared with the row's. */
    struct workload *workload;
    bool takes_tenth; /* of the row's workload, whose count is not compared either */
};

struct table {
    const char *name, *title;
    struct column columns[MOST_COLUMNS];
    size_t column_count;
    bool shows_cost; /* time and memory, in place of GB/s */
    bool is_ranking; /* printed with a line for each column, the fastest first */
    struct row *rows, **last_row;
    struct table *next;
};

struct table *table_new(const char *name, const char *title);
struct column *table_add_column(struct table *table, struct contender contender, regime *how,
                                enum role role);

/* Registers a case for each column. */
void table_add_row(struct table *table, struct workload *workload);
void table_add_rows(struct table *table, const struct workloads *workloads);

/* Prints every table that has a result. Returns false if any count was wrong. */
bool tables_print(void);

#endif
