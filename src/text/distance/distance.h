/* The algorithms for distances. In their tables, rows are for a and columns for b. */
#ifndef TRAWL_TEXT_DISTANCE_DISTANCE_H
#define TRAWL_TEXT_DISTANCE_DISTANCE_H

#include "kernels/text/strip.h"
#include "text/call.h"

#define NO_WAY (UINT64_C(1) << 62) /* the cost of a forbidden edit, and of all that is dearer */

struct comparison {
    struct string a, b;
    const trawl_text_costs
        *costs; /* for the bit-parallel and diagonal ones, indel or Levenshtein */
    advance_strip_kernel *advance_strip;
    struct arena *arena;
};

static inline bool substitutes(const struct comparison *comparison) {
    return comparison->costs->substitution != TRAWL_FORBIDDEN;
}

/* Unless a script is NULL, each of these appends to it, and moves it on. */
struct script {
    char *end;
};

static inline void script_add(struct script *script, char step, size_t count) {
    if (script != NULL) {
        script->end = (char *)memset(script->end, step, count) + count;
    }
}

/* Turns round the steps from `start` on, which were written last first. */
static inline void script_reverse(struct script *script, char *start) {
    for (char *end = script->end; end - start > 1; start++) {
        const char step = *--end;
        *end = *start;
        *start = step;
    }
}

/* Part of a table's row: the cells of the columns [from, to). */
struct row {
    uint64_t *cells; /* has room for all, and is indexed by column */
    size_t from, to;
};

/* Gives the row after the first `count` bytes of a. Only cells on a way that costs at most `bound`
 * in all need be there, or right. Returns false when out of memory. */
typedef bool row_finder(const struct comparison *comparison, size_t count, uint64_t bound,
                        struct row *row);

row_finder wagner_fischer_row, myers_row;

trawl_status wagner_fischer(const struct comparison *comparison, uint64_t *distance,
                            struct script *script);
trawl_status hunt_szymanski(const struct comparison *comparison, uint64_t *distance,
                            struct script *script);
trawl_status myers(const struct comparison *comparison, uint64_t *distance);

/* Sets NO_WAY past `most` edits; and if it is impatient, as soon as it looks like going past them.
 */
trawl_status ukkonen_myers(const struct comparison *comparison, size_t most, bool is_impatient,
                           uint64_t *distance, struct script *script);

/* The distance is known, and is not NO_WAY. */
trawl_status hirschberg(const struct comparison *comparison, row_finder *find_row,
                        uint64_t distance, struct script *script);

#endif
