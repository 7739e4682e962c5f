/* Wagner and Fischer, for any costs: O(nm) time, with a row of memory, and a byte a cell to align.
 */
#include "text/distance/distance.h"

static uint64_t plus(uint64_t total, unsigned cost) {
    return cost == TRAWL_FORBIDDEN || total + cost > NO_WAY ? NO_WAY : total + cost;
}

/* `steps` gets, for each cell, the last step of a cheapest way to it. It may be NULL. */
static void fill_rows(const struct comparison *comparison, size_t count, uint64_t *cells,
                      char *steps) {
    const trawl_text_costs costs = *comparison->costs;
    const trawl_cost_matrix *matrix = costs.matrix;
    const struct string b = comparison->b;
    cells[0] = 0;
    for (size_t j = 0; j < b.length; j++) {
        cells[j + 1] =
            plus(cells[j], matrix != NULL ? matrix->insertion[b.bytes[j]] : costs.insertion);
    }
    for (size_t i = 0; i < count; i++) {
        const uint8_t letter = comparison->a.bytes[i];
        const unsigned deletion = matrix != NULL ? matrix->deletion[letter] : costs.deletion;
        uint64_t diagonal = cells[0];
        cells[0] = plus(cells[0], deletion);
        for (size_t j = 0; j < b.length; j++) {
            const uint8_t other = b.bytes[j];
            const uint64_t kept =
                plus(diagonal, letter == other  ? 0
                               : matrix != NULL ? matrix->substitution[letter][other]
                                                : costs.substitution);
            const uint64_t deleted = plus(cells[j + 1], deletion);
            const uint64_t inserted =
                plus(cells[j], matrix != NULL ? matrix->insertion[other] : costs.insertion);
            const uint64_t downward = kept < deleted ? kept : deleted;
            diagonal = cells[j + 1];
            cells[j + 1] = inserted < downward ? inserted : downward;
            if (steps != NULL) {
                *steps++ = "=XDI"[inserted < downward ? 3 : deleted < kept ? 2 : letter != other];
            }
        }
    }
}

bool wagner_fischer_row(const struct comparison *comparison, size_t count, uint64_t bound,
                        struct row *row) {
    (void)bound;
    fill_rows(comparison, count, row->cells, NULL);
    *row = (struct row){row->cells, 0, comparison->b.length + 1};
    return true;
}

trawl_status wagner_fischer(const struct comparison *comparison, uint64_t *distance,
                            struct script *script) {
    size_t i = comparison->a.length;
    size_t j = comparison->b.length;
    uint64_t *cells = arena_allocate(comparison->arena, j + 1, sizeof *cells);
    char *steps = arena_allocate(comparison->arena, script != NULL ? i : 0, j);
    if (cells == NULL || steps == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    fill_rows(comparison, i, cells, script != NULL ? steps : NULL);
    *distance = cells[j];
    if (script != NULL) {
        char *start = script->end;
        while (i > 0 && j > 0) {
            const char step = *script->end++ = steps[(i - 1) * comparison->b.length + j - 1];
            i -= step != 'I';
            j -= step != 'D';
        }
        script_add(script, i > 0 ? 'D' : 'I', i + j);
        script_reverse(script, start);
    }
    arena_release(comparison->arena, cells);
    arena_release(comparison->arena, steps);
    return TRAWL_OK;
}
