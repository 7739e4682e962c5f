/* Ukkonen and Myers: O(nd) for d edits, and about n + d^2 on most texts. To align takes d^2 memory.
 *
 * Front d has, for each diagonal j - i, the last row that d edits reach on it. */
#include "text/distance/distance.h"

enum { UNREACHED = -2, MARGIN = 2, SMALL_ROOM = 512, FIRST_JUDGED = 32 };

struct move {
    int64_t row;
    char step;
};

/* `before` is the last front, indexed by diagonal. A move must stay within the table. */
static inline struct move best_move(const struct comparison *comparison, const int32_t *before,
                                    int64_t diagonal, bool may_substitute) {
    const int64_t n = (int64_t)comparison->a.length;
    const int64_t last =
        n + diagonal < (int64_t)comparison->b.length ? n : (int64_t)comparison->b.length - diagonal;
    const struct move moves[] = {
        {before[diagonal] + 1, 'X'}, {before[diagonal + 1] + 1, 'D'}, {before[diagonal - 1], 'I'}};
    struct move best = {before[diagonal], '\0'};
    UNROLLED
    for (size_t i = !may_substitute; i < 3; i++) {
        best =
            moves[i].row > best.row && moves[i].row <= last && moves[i].row >= 0 ? moves[i] : best;
    }
    return best;
}

/* Where diagonal 0 of a front lies, if all are kept. */
static size_t middle_of(size_t front) {
    return front * (front + 2 * MARGIN) + front + MARGIN;
}

static void write_script(const struct comparison *comparison, const int32_t *fronts, size_t edits,
                         struct script *script) {
    char *start = script->end;
    int64_t diagonal = (int64_t)comparison->b.length - (int64_t)comparison->a.length;
    int64_t row = (int64_t)comparison->a.length;
    while (edits-- > 0) {
        const struct move move =
            best_move(comparison, fronts + middle_of(edits), diagonal, substitutes(comparison));
        script_add(script, '=', (size_t)(row - move.row));
        script_add(script, move.step, move.step != '\0');
        diagonal += (move.step == 'D') - (move.step == 'I');
        row = move.row - (move.step == 'X' || move.step == 'D');
    }
    script_add(script, '=', (size_t)row);
    script_reverse(script, start);
}

/* Returns the furthest row. */
static ALWAYS_INLINE size_t advance(const struct comparison *comparison, const int32_t *before,
                                    int32_t *front, int64_t edits, bool may_substitute) {
    const struct string a = comparison->a;
    const struct string b = comparison->b;
    size_t furthest = 0;
    for (int64_t i = 1; i <= MARGIN; i++) {
        front[edits + i] = front[-edits - i] = UNREACHED;
    }
    for (int64_t diagonal = -edits; diagonal <= edits; diagonal++) {
        const int64_t row =
            edits > 0 ? best_move(comparison, before, diagonal, may_substitute).row : 0;
        front[diagonal] = UNREACHED;
        if (row >= 0) {
            const size_t i = (size_t)row;
            const size_t j = (size_t)(row + diagonal);
            const size_t reached =
                i + agreement(a.bytes + i, b.bytes + j, min_size(a.length - i, b.length - j));
            front[diagonal] = (int32_t)reached;
            furthest = max_size(furthest, reached);
        }
    }
    return furthest;
}

trawl_status ukkonen_myers(const struct comparison *comparison, size_t most, bool is_impatient,
                           uint64_t *distance, struct script *script) {
    const size_t n = comparison->a.length;
    const int64_t goal = (int64_t)comparison->b.length - (int64_t)n;
    const size_t fewest = (size_t)(goal < 0 ? -goal : goal);
    most = min_size(most, n + comparison->b.length);
    const size_t width = 2 * (most + MARGIN) + 1;
    const size_t size = script != NULL ? middle_of(most + 1) : 2 * width;
    int32_t small[SMALL_ROOM];
    int32_t *fronts =
        size <= SMALL_ROOM ? small : arena_allocate(comparison->arena, size, sizeof *fronts);
    if (fronts == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    *distance = NO_WAY;
    const int32_t *before = NULL;
    for (size_t edits = 0; edits <= most && fewest <= most && *distance == NO_WAY; edits++) {
        int32_t *front =
            fronts + (script != NULL ? middle_of(edits) : edits % 2 * width + width / 2);
        const size_t furthest = substitutes(comparison)
                                    ? advance(comparison, before, front, (int64_t)edits, true)
                                    : advance(comparison, before, front, (int64_t)edits, false);
        if (edits >= fewest && front[goal] == (int32_t)n) {
            *distance = edits;
        } else if (is_impatient && edits >= FIRST_JUDGED &&
                   (uint64_t)edits * n > (uint64_t)most * furthest) {
            break;
        }
        before = front;
    }
    if (script != NULL && *distance != NO_WAY) {
        write_script(comparison, fronts, (size_t)*distance, script);
    }
    arena_release(comparison->arena, fronts != small ? fronts : NULL);
    return TRAWL_OK;
}
