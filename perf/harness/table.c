#include "harness/table.h"

#include "harness/cell.h"

#include <math.h>
#include <stdio.h>
#include <string.h>

enum { NAME_WIDTH = 24, LEAST_WIDTH = 9 };

static struct table *tables;
static struct table **last_table = &tables;

struct table *table_new(const char *name, const char *title) {
    struct table *table = allocate(1, sizeof *table);
    *table = (struct table){.name = name, .title = title, .last_row = &table->rows};
    *last_table = table;
    last_table = &table->next;
    return table;
}

struct column *table_add_column(struct table *table, struct contender contender, regime *how,
                                enum role role) {
    if (table->column_count == MOST_COLUMNS) {
        give_up("%s: more than %d columns", table->name, MOST_COLUMNS);
    }
    struct column *column = &table->columns[table->column_count++];
    *column = (struct column){.contender = contender, .regime = how, .role = role};
    return column;
}

void table_add_row(struct table *table, struct workload *workload) {
    struct row *row = allocate(1, sizeof *row);
    row->workload = workload;
    *table->last_row = row;
    table->last_row = &row->next;
    for (size_t i = 0; i < table->column_count; i++) {
        cell_register(&row->cells[i], table->name, row, &table->columns[i]);
    }
}

void table_add_rows(struct table *table, const struct workloads *workloads) {
    for (size_t i = 0; i < workloads->count; i++) {
        table_add_row(table, workloads->items[i]);
    }
}

/* Higher is better; 0 if the case did not run. */
static double speed(const struct table *table, const struct cell *cell) {
    double amount = table->shows_cost ? 1 : (double)cell->timing.bytes * 1e-9;
    return cell->timing.seconds > 0 ? amount / cell->timing.seconds : 0;
}

/* A peer that is built for one tier races only that tier. */
static bool races(const struct column *peer, const struct column *subject) {
    const char *theirs = peer->contender.isa;
    const char *ours = subject->contender.isa;
    return peer->role == PEER && (theirs == NULL || ours == NULL || strcmp(theirs, ours) == 0);
}

/* 0 if either side did not run. */
static double ratio(const struct table *table, const struct row *row, size_t subject) {
    double peer = 0;
    for (size_t i = 0; i < table->column_count; i++) {
        if (races(&table->columns[i], &table->columns[subject])) {
            peer = fmax(peer, speed(table, &row->cells[i]));
        }
    }
    return peer > 0 ? speed(table, &row->cells[subject]) / peer : 0;
}

static int width_of(const struct table *table, size_t column) {
    int width = (int)strlen(table->columns[column].contender.name) + 2;
    return table->shows_cost ? 26 : width > LEAST_WIDTH ? width : LEAST_WIDTH;
}

static void print_cell(const struct table *table, const struct cell *cell, int width) {
    char text[NAME_BYTES] = "-";
    if (cell->is_wrong) {
        (void)snprintf(text, sizeof text, "WRONG");
    } else if (cell->timing.seconds > 0 && table->shows_cost) {
        (void)snprintf(text, sizeof text, "%.2f ms, %.1f MB", cell->timing.seconds * 1e3,
                       (double)cell->memory * 1e-6);
    } else if (cell->timing.seconds > 0) {
        (void)snprintf(text, sizeof text, "%.2f", speed(table, cell));
    }
    printf("%*s", width, text);
}

static void print_row(const struct table *table, const struct row *row) {
    printf("%-*s", NAME_WIDTH, row->workload->name);
    for (size_t i = 0; i < table->column_count; i++) {
        print_cell(table, &row->cells[i], width_of(table, i));
    }
    for (size_t i = 0; i < table->column_count; i++) {
        if (table->columns[i].role == SUBJECT && ratio(table, row, i) > 0) {
            printf("  %s %.2fx", table->columns[i].contender.name, ratio(table, row, i));
        }
    }
    printf("\n");
}

/* one-periodic is left out: peers are so slow on it that it would flatter any mean. */
static void print_mean(const struct table *table, size_t subject) {
    double logarithms = 0;
    double least = INFINITY;
    size_t count = 0;
    for (const struct row *row = table->rows; row != NULL; row = row->next) {
        double value = ratio(table, row, subject);
        least = value > 0 ? fmin(least, value) : least;
        if (value > 0 && strcmp(row->workload->name, "one-periodic") != 0) {
            logarithms += log(value);
            count++;
        }
    }
    if (count > 1) {
        printf("%s: geometric mean %.2fx, least %.2fx\n", table->columns[subject].contender.name,
               exp(logarithms / (double)count), least);
    }
}

static void print_heading(const struct table *table) {
    printf("\n%s: %s\n%-*s", table->name, table->title, NAME_WIDTH,
           table->shows_cost ? "" : "GB/s");
    for (size_t i = 0; i < table->column_count; i++) {
        printf("%*s", width_of(table, i), table->columns[i].contender.name);
    }
    printf("  speed against");
    for (size_t i = 0, peers = 0; i < table->column_count; i++) {
        if (table->columns[i].role == PEER) {
            printf("%s%s", peers++ == 0 ? " " : " or ", table->columns[i].contender.name);
        }
    }
    printf("\n");
}

/* 0 if the column did not run. */
static double mean_speed(const struct table *table, size_t column) {
    double logarithms = 0;
    size_t count = 0;
    for (const struct row *row = table->rows; row != NULL; row = row->next) {
        const double value = speed(table, &row->cells[column]);
        logarithms += value > 0 ? log(value) : 0;
        count += value > 0;
    }
    return count > 0 ? exp(logarithms / (double)count) : 0;
}

static void print_ranking(const struct table *table) {
    bool is_printed[MOST_COLUMNS] = {0};
    for (size_t rank = 0; rank < table->column_count; rank++) {
        size_t best = 0;
        double fastest = 0;
        for (size_t i = 0; i < table->column_count; i++) {
            if (!is_printed[i] && mean_speed(table, i) > fastest) {
                fastest = mean_speed(table, best = i);
            }
        }
        if (fastest == 0) {
            return;
        }
        if (rank == 0) {
            printf("\n%s: %s\n%-*s%*s", table->name, table->title, NAME_WIDTH, "GB/s", LEAST_WIDTH,
                   "mean");
            for (const struct row *row = table->rows; row != NULL; row = row->next) {
                printf("%*s", LEAST_WIDTH, row->workload->name);
            }
            printf("\n");
        }
        is_printed[best] = true;
        printf("%-*s%*.2f", NAME_WIDTH, table->columns[best].contender.name, LEAST_WIDTH, fastest);
        for (const struct row *row = table->rows; row != NULL; row = row->next) {
            print_cell(table, &row->cells[best], LEAST_WIDTH);
        }
        printf("\n");
    }
}

static bool print_table(const struct table *table) {
    bool has_heading = false;
    bool is_right = true;
    for (const struct row *row = table->rows; row != NULL; row = row->next) {
        bool has_run = false;
        for (size_t i = 0; i < table->column_count; i++) {
            has_run |= row->cells[i].is_checked && !table->is_ranking;
            is_right &= !row->cells[i].is_wrong;
        }
        if (has_run && !has_heading) {
            print_heading(table);
            has_heading = true;
        }
        if (has_run) {
            print_row(table, row);
        }
    }
    for (size_t i = 0; i < table->column_count; i++) {
        if (table->columns[i].role == SUBJECT) {
            print_mean(table, i);
        }
    }
    if (table->is_ranking) {
        print_ranking(table);
    }
    return is_right;
}

bool tables_print(void) {
    bool is_right = true;
    for (const struct table *table = tables; table != NULL; table = table->next) {
        is_right &= print_table(table);
    }
    return is_right;
}
