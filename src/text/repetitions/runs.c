/* What the algorithms for repetitions share, and their calls. */
#include "text/repetitions/runs.h"
#include "base/prefixes.h"

static void add_if_run(struct runs *runs, size_t start, size_t end, size_t period) {
    const uint8_t *text = runs->text.bytes;
    if (end - start >= 2 * period && (start == 0 || text[start - 1] != text[start - 1 + period]) &&
        (end == runs->text.length || text[end] != text[end - period])) {
        runs_add(runs, start, end - start, period);
    }
}

/* A run has a whole period on one side of the middle. Z-functions tell how far each period holds.
 */
void runs_add_touching(struct runs *runs, size_t from, size_t middle, size_t to) {
    const size_t left = middle - from;
    const size_t right = to - middle;
    runs->mirror = runs->mirror.bytes != NULL ? runs->mirror : reversed(runs->arena, runs->text);
    if (runs->mirror.bytes == NULL ||
        !buffer_reserve(&runs->room, runs->arena, (2 * (left + right) + 2) * sizeof(uint32_t))) {
        runs->has_failed = true;
        return;
    }
    const uint8_t *after = runs->text.bytes + middle;
    const uint8_t *before = runs->mirror.bytes + runs->text.length - middle;
    uint32_t *onward = runs->room.data; /* by period: from the middle and from that far after it */
    uint32_t *backward = onward + right + 1;
    uint32_t *onward_from_left = backward + left + 1; /* by position: only up to the middle */
    uint32_t *backward_from_right = onward_from_left + left;
    fill_z(after, right, onward);
    fill_z(before, left, backward);
    onward[right] = backward[left] = 0;
    fill_agreements(after, right, onward, after - left, left, onward_from_left);
    fill_agreements(before, left, backward, before - right, right, backward_from_right);
    for (size_t period = 1; period <= left; period++) {
        const size_t agreed = onward_from_left[left - period];
        add_if_run(runs, middle - period - backward[period],
                   middle + agreed + (agreed == period ? onward[period] : 0), period);
    }
    for (size_t period = 1; period <= right; period++) {
        if (backward_from_right[right - period] < period) {
            add_if_run(runs, middle - backward_from_right[right - period],
                       middle + period + onward[period], period);
        }
    }
}

/* A counting sort. */
static void sort_by(struct runs *runs, uint32_t *places, struct run *to, const struct run *from,
                    bool by_start) {
    memset(places, 0, (runs->text.length + 2) * sizeof *places);
    for (size_t i = 0; i < runs_count(runs); i++) {
        places[(by_start ? from[i].start : from[i].length) + 1]++;
    }
    for (size_t key = 0; key < runs->text.length; key++) {
        places[key + 1] += places[key];
    }
    for (size_t i = 0; i < runs_count(runs); i++) {
        to[places[by_start ? from[i].start : from[i].length]++] = from[i];
    }
}

void runs_sort(struct runs *runs) {
    uint32_t *places = new_numbers(runs->arena, runs->text.length + 2);
    struct run *spare = arena_allocate(runs->arena, runs_count(runs), sizeof *spare);
    runs->has_failed |= places == NULL || spare == NULL;
    if (runs->has_failed || places == NULL || spare == NULL) {
        return;
    }
    struct run *items = runs->items.data;
    sort_by(runs, places, spare, items, false);
    sort_by(runs, places, items, spare, true);
    size_t kept = 0;
    for (size_t i = 0; i < runs_count(runs); i++) {
        if (kept == 0 || items[i].start != items[kept - 1].start ||
            items[i].length != items[kept - 1].length) {
            items[kept++] = items[i];
        }
        items[kept - 1].period = (uint32_t)min_size(items[kept - 1].period, items[i].period);
    }
    runs->items.length = kept * sizeof *items;
    arena_release(runs->arena, places);
    arena_release(runs->arena, spare);
}

/* A run has a repetition at each start in its first period that leaves room for two. */
static void split_into_repetitions(struct runs *runs) {
    const struct runs whole = *runs;
    runs->items = (struct buffer){0};
    for (size_t i = 0; i < runs_count(&whole); i++) {
        const struct run run = *runs_at(&whole, i);
        for (size_t offset = 0; offset < run.period && offset + 2 * run.period <= run.length;
             offset++) {
            runs_add(runs, run.start + offset, (run.length - offset) / run.period * run.period,
                     run.period);
        }
    }
}

typedef void finder(struct runs *runs);

static trawl_status tell_all(trawl_status status, struct string text, finder *find,
                             bool as_repetitions, struct listener listener) {
    struct arena arena = {0};
    struct runs runs = {.arena = &arena, .text = text};
    if (status != TRAWL_OK) {
        return status;
    }
    find(&runs);
    if (as_repetitions && !runs.has_failed) {
        if (find != find_by_crochemore) {
            split_into_repetitions(&runs);
        }
        runs_sort(&runs);
    }
    status = runs.has_failed ? TRAWL_ERROR_MEMORY : TRAWL_OK;
    for (size_t i = 0; i < runs_count(&runs) && status == TRAWL_OK; i++) {
        const struct run run = *runs_at(&runs, i);
        status = tell(listener, (trawl_text_record){.start = run.start,
                                                    .length = run.length,
                                                    .period = run.period,
                                                    .count = run.length / run.period});
    }
    return finish(&arena, status);
}

trawl_status trawl_text_repetitions(const void *text, size_t length, const char *algorithm,
                                    trawl_text_on_record on_record, void *user) {
    static const char *const names[] = {"runs", "crochemore", "main-lorentz", NULL};
    static finder *const finders[] = {find_by_kolpakov_kucherov, find_by_crochemore,
                                      find_by_main_lorentz};
    size_t choice;
    const trawl_status status =
        check_algorithm(check_text(text, length, LONGEST_FOR_REPETITIONS, on_record != NULL),
                        algorithm, names, &choice);
    return tell_all(status, string_of(text, length), finders[choice], true,
                    (struct listener){on_record, user});
}

trawl_status trawl_text_runs(const void *text, size_t length, const char *algorithm,
                             trawl_text_on_record on_record, void *user) {
    static const char *const names[] = {"kolpakov-kucherov", "main-lorentz", NULL};
    size_t choice;
    const trawl_status status = check_algorithm(
        check_text(text, length, LONGEST_FOR_RUNS, on_record != NULL), algorithm, names, &choice);
    return tell_all(status, string_of(text, length),
                    choice == 0 ? find_by_kolpakov_kucherov : find_by_main_lorentz, false,
                    (struct listener){on_record, user});
}

trawl_status trawl_text_leftmost_runs(const void *text, size_t length,
                                      trawl_text_on_record on_record, void *user) {
    return tell_all(check_text(text, length, LONGEST_FOR_RUNS, on_record != NULL),
                    string_of(text, length), find_leftmost_by_main, false,
                    (struct listener){on_record, user});
}
