#include "harness/cell.h"

#include <stdio.h>

/* The state is kept, so that repetitions of different cases can take turns. */
static void build(struct cell *cell) {
    struct entrant *entrant = &cell->entrant;
    entrant->contender = &cell->column->contender;
    struct workload *own =
        cell->column->takes_tenth ? cell->row->workload->tenth : cell->row->workload;
    entrant->workload =
        workload_ready(cell->column->workload != NULL ? cell->column->workload : own);
    entrant->state = entrant->contender->build(entrant->contender, entrant->workload);
    cell->is_declined = entrant->state == NULL;
}

static void check(struct cell *cell) {
    struct lap lap = cell->column->regime(&cell->entrant);
    struct row *row = cell->row;
    cell->timing.bytes = lap.bytes;
    const struct contender *contender = cell->entrant.contender;
    cell->memory = contender->memory != NULL ? contender->memory(cell->entrant.state) : lap.memory;
    cell->is_checked = true;
    if (contender->counts_otherwise || cell->entrant.workload != row->workload) {
        return;
    }
    if (!row->is_counted) {
        row->matches = lap.matches;
        row->is_counted = true;
    }
    cell->is_wrong = lap.matches != row->matches;
    if (cell->is_wrong) {
        (void)fprintf(stderr, "trawl-bench: %s: %s counts %zu matches, not %zu\n",
                      row->workload->name, cell->column->contender.name, lap.matches, row->matches);
    }
}

static const char *prepare(struct harness_case *timing) {
    struct cell *cell = (struct cell *)timing;
    if (cell->entrant.state == NULL && !cell->is_declined) {
        build(cell);
    }
    if (cell->is_declined) {
        return "it cannot be built for this workload";
    }
    if (!cell->is_checked) {
        check(cell);
    }
    return cell->is_wrong ? "its count of matches differs" : NULL;
}

static double run(struct harness_case *timing) {
    struct cell *cell = (struct cell *)timing;
    return cell->column->regime(&cell->entrant).seconds;
}

void cell_register(struct cell *cell, const char *table_name, struct row *row,
                   const struct column *column) {
    *cell = (struct cell){.timing = {.prepare = prepare, .run = run}, .column = column, .row = row};
    const struct contender *contender = &column->contender;
    if (contender->takes == NULL || contender->takes(row->workload)) {
        char name[3 * NAME_BYTES];
        (void)snprintf(name, sizeof name, "%s/%s/%s", table_name, row->workload->name,
                       contender->name);
        harness_add(name, &cell->timing);
    }
}
