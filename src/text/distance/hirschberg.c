/* Hirschberg: a script in linear memory, for about twice the time of the distance.
 *
 * A row from each end shows where a cheapest way crosses the middle, which splits the work in two.
 */
#include "text/distance/distance.h"

enum { MOST_PARTS = 66, FEW_CELLS = 1 << 12, FEW_EDITS = 128 };

struct part {
    size_t a_from, a_to, b_from, b_to;
    uint64_t distance;
};

static struct comparison narrowed(struct comparison whole, struct part part) {
    whole.a = substring(whole.a, part.a_from, part.a_to);
    whole.b = substring(whole.b, part.b_from, part.b_to);
    return whole;
}

/* Leaves the second half in `part`, and returns the first. */
static struct part split(struct part *part, size_t middle, struct row down, struct row up) {
    const size_t width = part->b_to - part->b_from;
    size_t column = max_size(down.from, width + 1 - up.to);
    while (column + 1 < down.to &&
           down.cells[column] + up.cells[width - column] != part->distance) {
        column++;
    }
    const struct part first = {part->a_from, middle, part->b_from, part->b_from + column,
                               down.cells[column]};
    *part =
        (struct part){middle, part->a_to, first.b_to, part->b_to, part->distance - first.distance};
    return first;
}

trawl_status hirschberg(const struct comparison *comparison, row_finder *find_row,
                        uint64_t distance, struct script *script) {
    const size_t n = comparison->a.length;
    const size_t m = comparison->b.length;
    struct comparison backward = *comparison;
    backward.a = reversed(comparison->arena, comparison->a);
    backward.b = reversed(comparison->arena, comparison->b);
    struct row down = {.cells = arena_allocate(comparison->arena, m + 1, sizeof *down.cells)};
    struct row up = {.cells = arena_allocate(comparison->arena, m + 1, sizeof *up.cells)};
    trawl_status status = backward.a.bytes && backward.b.bytes && down.cells && up.cells
                              ? TRAWL_OK
                              : TRAWL_ERROR_MEMORY;
    struct part parts[MOST_PARTS] = {
        {0, n, 0, m, distance}}; /* each has half the rows of the one below */
    for (size_t count = 1; count > 0 && status == TRAWL_OK;) {
        struct part *part = &parts[--count];
        const struct comparison forward = narrowed(*comparison, *part);
        const struct comparison mirrored =
            narrowed(backward, (struct part){n - part->a_to, n - part->a_from, m - part->b_to,
                                             m - part->b_from, 0});
        const size_t half = forward.a.length / 2;
        if (find_row == myers_row && part->distance <= FEW_EDITS) {
            status = ukkonen_myers(&forward, (size_t)part->distance, false, &distance, script);
        } else if (half == 0 || (uint64_t)forward.a.length * forward.b.length <= FEW_CELLS) {
            status = wagner_fischer(&forward, &distance, script);
        } else if (find_row(&forward, half, part->distance, &down) &&
                   find_row(&mirrored, forward.a.length - half, part->distance, &up)) {
            parts[count + 1] = split(part, part->a_from + half, down, up);
            count += 2;
        } else {
            status = TRAWL_ERROR_MEMORY;
        }
    }
    return status;
}
