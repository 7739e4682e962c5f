/* Sellers computes every cell: O(nm). Ukkonen stops past the last that is within the errors, which
 * is O(nk) on random text. */
#include "fuzzy/column.h"

static const struct cell unreached = {0, UNAFFORDABLE};

static inline struct cell cheaper(struct cell kept, struct cell from, uint32_t cost) {
    from.cost = capped_cost((uint64_t)from.cost + cost);
    return from.cost < kept.cost || (from.cost == kept.cost && from.start < kept.start) ? from
                                                                                        : kept;
}

static inline void relax(struct column *column, size_t index, struct cell from, uint32_t cost,
                         uint32_t most_errors) {
    if (from.cost + cost <= most_errors) {
        while (column->live <= index) {
            column->cells[column->live++] = unreached;
        }
        column->cells[index] = cheaper(column->cells[index], from, cost);
    }
}

/* Takes the steps that read no text. A cheapest way closes at most one loop, so two passes do. */
static void close_column(struct column *column, const struct approximate *pattern,
                         const struct stretch *stretch, size_t at) {
    const struct instruction *code = pattern->program->code + pattern->rule->entry;
    const struct tolerance *costs = &pattern->tolerance;
    column->position = stretch->base + at;
    relax(column, 0, (struct cell){column->position, 0}, 0, costs->most_errors);
    for (size_t pass = pattern->is_bounded; pass < 2; pass++) {
        for (uint32_t i = 0; i < column->live; i++) {
            const struct cell cell = column->cells[i];
            if (cell.cost > costs->most_errors || code[i].op == OP_MATCH) {
                continue;
            }
            if (has_target(code[i])) {
                relax(column, target_of(i, code[i]), cell, 0, costs->most_errors);
            }
            if (takes_input(code[i])) {
                relax(column, i + 1, cell, deletion_cost(pattern->program, costs, code[i]),
                      costs->most_errors);
            } else if (code[i].op != OP_JUMP &&
                       (code[i].op != OP_LOOK ||
                        look_holds_at(code[i].byte, stretch->text, stretch->length, at,
                                      stretch->by_lines))) {
                relax(column, i + 1, cell, 0, costs->most_errors);
            }
        }
    }
}

/* In place, from the last cell up, so that each is read before it is written. */
static void read_unit(struct column *column, const struct approximate *pattern,
                      struct symbol symbol) {
    const struct instruction *code = pattern->program->code + pattern->rule->entry;
    const struct tolerance *costs = &pattern->tolerance;
    for (size_t i = column->live; i-- > 0;) {
        const struct cell cell = column->cells[i];
        column->cells[i] = cheaper(unreached, cell, insertion_cost(costs, code[i], symbol.byte));
        if (cell.cost <= costs->most_errors && takes_input(code[i])) {
            const bool is_taken = bytes_taken(pattern->program, code[i], symbol) == symbol.length;
            relax(column, i + 1, cell,
                  is_taken ? 0 : substitution_cost(pattern->program, costs, code[i], symbol.byte),
                  costs->most_errors);
        }
    }
    while (pattern->method != &sellers_method && column->live > 0 &&
           column->cells[column->live - 1].cost > costs->most_errors) {
        column->live--;
    }
}

void column_advance(struct column *column, const struct approximate *pattern,
                    const struct stretch *stretch, struct finds *finds) {
    const size_t size = pattern->rule->end - pattern->rule->entry;
    if (column->position == TRAWL_UNSET) {
        for (column->live = 0; pattern->method == &sellers_method && column->live < size;) {
            column->cells[column->live++] = unreached;
        }
        close_column(column, pattern, stretch, stretch->begin);
    }
    for (size_t at = (size_t)(column->position - stretch->base); at + 1 < stretch->to;) {
        struct symbol symbol = symbol_at(stretch->text, stretch->length, at, false);
        symbol.length = pattern->is_wide ? symbol.length : 1;
        at += symbol.length;
        if (at >= stretch->to) {
            return;
        }
        read_unit(column, pattern, symbol);
        close_column(column, pattern, stretch, at);
        const struct cell last = column->live == size ? column->cells[size - 1] : unreached;
        if (at >= stretch->from && last.cost <= pattern->tolerance.most_errors &&
            (!finds_keep(finds, (trawl_match){last.start, column->position,
                                              pattern->tolerance.pattern, last.cost}) ||
             stretch->by_lines)) {
            return;
        }
    }
}

uint64_t column_oldest(const struct column *column, const struct approximate *pattern) {
    uint64_t oldest = column->position;
    for (size_t i = 0; i < column->live; i++) {
        if (column->cells[i].cost <= pattern->tolerance.most_errors &&
            column->cells[i].start < oldest) {
            oldest = column->cells[i].start;
        }
    }
    return oldest;
}

static bool always(const struct approximate *pattern) {
    (void)pattern;
    return true;
}

static void find_ends(const struct approximate *pattern, const struct stretch *stretch,
                      struct finds *finds) {
    column_advance(&(struct column){finds->cells, 0, TRAWL_UNSET}, pattern, stretch, finds);
}

const struct method sellers_method = {"sellers", always, always, NULL, find_ends, NULL};
const struct method ukkonen_method = {"ukkonen", always, always, NULL, find_ends, NULL};
