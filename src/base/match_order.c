#include "base/match_order.h"

static inline bool precedes(const trawl_match *a, const trawl_match *b, enum goal goal) {
    if (goal != GOAL_ALL && a->start != b->start) {
        return a->start < b->start;
    }
    if (goal != GOAL_FIRST && a->end != b->end) {
        return (a->end < b->end) == (goal == GOAL_ALL);
    }
    return a->pattern < b->pattern;
}

/* Merges in place, with `spare` for the second run. Matches come nearly in order, so little moves.
 */
static void merge(trawl_match *items, size_t middle, size_t count, trawl_match *spare,
                  enum goal goal) {
    size_t right = 0;
    while (middle + right < count && precedes(&items[middle + right], &items[middle - 1], goal)) {
        spare[right] = items[middle + right];
        right++;
    }
    for (size_t left = middle; right > 0;) {
        if (left > 0 && precedes(&spare[right - 1], &items[left - 1], goal)) {
            left--;
            items[left + right] = items[left];
        } else {
            right--;
            items[left + right] = spare[right];
        }
    }
}

bool sort_matches(struct buffer *matches, struct buffer *spare, struct arena *arena,
                  enum goal goal) {
    trawl_match *items = matches->data;
    const size_t count = matches->length / sizeof *items;
    if (count > 1 && !buffer_reserve(spare, arena, matches->length / 2)) {
        return false;
    }
    for (size_t width = 1; width < count; width *= 2) {
        for (size_t first = 0; first + width < count; first += 2 * width) {
            merge(items + first, width, min_size(2 * width, count - first), spare->data, goal);
        }
    }
    return true;
}
