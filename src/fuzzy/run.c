#include "fuzzy/run.h"

/* Every pattern might match at every end of a window, so windows shrink as patterns multiply. */
enum { FIRST_WINDOW = 16 << 10, LEAST_WINDOW = 512, MOST_FINDS = 1 << 20 };

struct run *run_new(const struct fuzzy *fuzzy, struct arena *arena) {
    struct run *run = arena_allocate(arena, 1, sizeof *run);
    if (run == NULL) {
        return NULL;
    }
    run->fuzzy = fuzzy;
    run->exact.arena = run->finds.arena = arena;
    run->finds.room = arena_allocate(arena, fuzzy->room_words, sizeof *run->finds.room);
    run->finds.cells = arena_allocate(arena, fuzzy->most_instructions, sizeof *run->finds.cells);
    run->tracks = arena_allocate(arena, fuzzy->count, sizeof *run->tracks);
    if (run->finds.room == NULL || run->finds.cells == NULL || run->tracks == NULL ||
        !buffer_reserve(&run->followed, arena, fuzzy->count * sizeof(uint32_t))) {
        return NULL;
    }
    for (size_t i = 0; i < fuzzy->count; i++) {
        const struct rule *rule = fuzzy->patterns[i].rule;
        if (!fuzzy->patterns[i].is_bounded) {
            run->tracks[i].column.cells =
                arena_allocate(arena, rule->end - rule->entry, sizeof(struct cell));
            if (run->tracks[i].column.cells == NULL) {
                return NULL;
            }
        }
    }
    run_reset(run);
    return run;
}

void run_reset(struct run *run) {
    run->text++;
    run->next = run->last_end = 0;
    run->window_bytes = FIRST_WINDOW;
    run->unfiltered_bytes = 0;
    run->queue.length = run->followed.length = 0;
    run->finds.has_failed = false;
    regex_restart(&run->exact);
}

struct track *run_track(struct run *run, size_t index) {
    struct track *track = &run->tracks[index];
    if (track->text != run->text) {
        *track = (struct track){.text = run->text,
                                .column = {track->column.cells, 0, TRAWL_UNSET},
                                .pending.start = TRAWL_UNSET};
    }
    return track;
}

size_t run_next_window(struct run *run) {
    const size_t bytes =
        min_size(run->window_bytes, max_size(MOST_FINDS / run->fuzzy->count, LEAST_WINDOW));
    run->window_bytes = min_size(8 * run->window_bytes, SWEEP_BYTES / 2);
    return max_size(bytes, 4 * run->fuzzy->reach);
}

static inline bool precedes(const trawl_match *a, const trawl_match *b, enum goal goal) {
    if (goal != GOAL_ALL && a->start != b->start) {
        return a->start < b->start;
    }
    if (goal != GOAL_FIRST && a->end != b->end) {
        return (a->end < b->end) == (goal == GOAL_ALL);
    }
    return a->pattern < b->pattern;
}

/* Merges in place, with `spare` for the second run. Finds are nearly in order, so little moves. */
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

void run_sort(struct run *run, struct buffer *matches, enum goal goal) {
    trawl_match *items = matches->data;
    const size_t count = matches->length / sizeof *items;
    if (count > 1 && !buffer_reserve(&run->spare, run->finds.arena, matches->length / 2)) {
        run->finds.has_failed = true;
        return;
    }
    for (size_t width = 1; width < count; width *= 2) {
        for (size_t first = 0; first + width < count; first += 2 * width) {
            merge(items + first, width, min_size(2 * width, count - first), run->spare.data, goal);
        }
    }
}
