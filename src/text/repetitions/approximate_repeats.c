/* Schmidt's problem: the best-scoring approximate square at each centre. O(kn^2).
 *
 * For each centre, paths through the grid of what lies before it against what lies after may start
 * anywhere on the first edge. As edits cost 1, it is enough to keep the furthest point on each
 * diagonal for each number of edits, and to slide along one in O(1). */
#include "text/index/minima.h"
#include "text/index/suffixes.h"

enum { LONGEST = 1 << 14, MOST_EDITS = 32, UNREACHED = -2 * MOST_EDITS, READ_FIRST = 16 };

struct grid {
    struct string text;
    uint32_t *ranks;
    struct minima lcp;
    int32_t *fronts[2];
    size_t k;
};

static size_t slide(const struct grid *grid, size_t a, size_t b, size_t most) {
    const size_t agreed =
        agreement(grid->text.bytes + a, grid->text.bytes + b, min_size(most, READ_FIRST));
    return agreed < READ_FIRST
               ? agreed
               : min_size(most, minima_of(&grid->lcp, min_size(grid->ranks[a], grid->ranks[b]) + 1,
                                          max_size(grid->ranks[a], grid->ranks[b]) + 1));
}

/* Entry q of a front is for the diagonal that meets the centre after q bytes of v, and holds how
 * many of those it has passed. Sets the best v's length and distance. */
static void find_right_arm(const struct grid *grid, size_t centre, trawl_text_record *best) {
    const int32_t room = (int32_t)(grid->text.length - centre);
    const int32_t widest = (int32_t)min_size(centre, (size_t)room + grid->k) + (int32_t)grid->k;
    int32_t best_score = 0;
    for (int32_t q = 0; q <= widest + 1; q++) {
        grid->fronts[1][q] = UNREACHED;
    }
    grid->fronts[0][widest + 1] = UNREACHED;
    for (int32_t edits = 0; edits <= (int32_t)grid->k; edits++) {
        const int32_t *before = grid->fronts[(edits + 1) % 2];
        int32_t *front = grid->fronts[edits % 2];
        front[0] = 0;
        for (int32_t q = 1; q <= widest; q++) {
            int32_t passed = q <= (int32_t)centre ? 0 : UNREACHED;
            passed = before[q] + 1 > passed ? before[q] + 1 : passed;
            passed = before[q - 1] + 1 > passed ? before[q - 1] + 1 : passed;
            passed = before[q + 1] > passed ? before[q + 1] : passed;
            const int32_t most = q < room ? q : room;
            if (passed >= 0 && passed < most) {
                passed += (int32_t)slide(grid, centre + (size_t)passed - (size_t)q,
                                         centre + (size_t)passed, (size_t)(most - passed));
            }
            front[q] = passed < most ? passed : most;
            if (front[q] == q && q - 2 * edits > best_score) {
                best_score = q - 2 * edits;
                *best = (trawl_text_record){.length = (size_t)q, .distance = (size_t)edits};
            }
        }
    }
}

/* The longest u that ends at the centre and is that close to v. */
static trawl_status add_left_arm(const struct grid *grid, size_t centre,
                                 trawl_text_record *square) {
    trawl_status status = TRAWL_OK;
    uint64_t distance = UINT64_MAX;
    square->period = min_size(square->length + square->distance, centre) + 1;
    while (status == TRAWL_OK && distance > square->distance) {
        square->period--;
        status =
            trawl_text_distance(grid->text.bytes + centre - square->period, square->period,
                                grid->text.bytes + centre, square->length, NULL, NULL, &distance);
    }
    square->start = centre - square->period;
    square->length += square->period;
    return status;
}

static trawl_status find(struct arena *arena, struct string text, size_t k,
                         struct listener listener) {
    struct suffix_array array;
    struct grid grid = {.text = text, .ranks = new_numbers(arena, text.length), .k = k};
    for (size_t i = 0; i < 2; i++) {
        grid.fronts[i] = arena_allocate(arena, text.length + k + 2, sizeof(int32_t));
    }
    if (!grid.ranks || !grid.fronts[0] || !grid.fronts[1] ||
        suffix_array_new(&array, arena, text, BY_DIVSUFSORT, true) != TRAWL_OK ||
        !minima_build(&grid.lcp, arena, array.lcp, text.length)) {
        return TRAWL_ERROR_MEMORY;
    }
    for (uint32_t rank = 0; rank < text.length; rank++) {
        grid.ranks[array.suffixes[rank]] = rank;
    }
    trawl_status status = TRAWL_OK;
    for (size_t centre = 1; centre < text.length && status == TRAWL_OK; centre++) {
        trawl_text_record square = {0};
        find_right_arm(&grid, centre, &square);
        if (square.length > 0) {
            status = add_left_arm(&grid, centre, &square);
            status = status == TRAWL_OK ? tell(listener, square) : status;
        }
    }
    return status;
}

trawl_status trawl_text_approximate_repeats(const void *text, size_t length, unsigned k,
                                            trawl_text_on_record on_record, void *user) {
    struct arena arena = {0};
    const trawl_status status =
        k <= MOST_EDITS ? check_text(text, length, LONGEST, on_record != NULL)
                        : refuse(TRAWL_ERROR_LIMIT, "k is over the limit of %d", MOST_EDITS);
    return finish(&arena, status == TRAWL_OK ? find(&arena, string_of(text, length), k,
                                                    (struct listener){on_record, user})
                                             : status);
}
