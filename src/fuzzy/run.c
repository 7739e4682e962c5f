#include "fuzzy/run.h"

#include "base/match_order.h"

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
    run->states = arena_allocate(arena, fuzzy->count, sizeof *run->states);
    if (run->finds.room == NULL || run->finds.cells == NULL || run->states == NULL ||
        !buffer_reserve(&run->followed, arena, fuzzy->count * sizeof(uint32_t))) {
        return NULL;
    }
    for (size_t i = 0; i < fuzzy->count; i++) {
        const struct rule *rule = fuzzy->patterns[i].rule;
        if (!fuzzy->patterns[i].is_bounded) {
            run->states[i].column.cells =
                arena_allocate(arena, rule->end - rule->entry, sizeof(struct cell));
            if (run->states[i].column.cells == NULL) {
                return NULL;
            }
        }
    }
    run_reset(run);
    return run;
}

void run_reset(struct run *run) {
    run->text++;
    run->next = run->last_end = run->begin = 0;
    run->window_bytes = FIRST_WINDOW;
    run->unfiltered_bytes = 0;
    run->queue.length = run->followed.length = 0;
    run->finds.has_failed = false;
    regex_restart(&run->exact);
}

struct pattern_state *run_state(struct run *run, size_t index) {
    struct pattern_state *state = &run->states[index];
    if (state->text != run->text) {
        *state = (struct pattern_state){.text = run->text,
                                        .column = {state->column.cells, 0, TRAWL_UNSET},
                                        .next = run->begin,
                                        .pending.start = TRAWL_UNSET};
    }
    return state;
}

size_t run_next_window(struct run *run) {
    const size_t bytes =
        min_size(run->window_bytes, max_size(MOST_FINDS / run->fuzzy->count, LEAST_WINDOW));
    run->window_bytes = min_size(8 * run->window_bytes, SWEEP_BYTES / 2);
    return max_size(bytes, 4 * run->fuzzy->reach);
}

void run_sort(struct run *run, struct buffer *matches, enum goal goal) {
    run->finds.has_failed |= !sort_matches(matches, &run->spare, run->finds.arena, goal);
}

static void transfer_state(struct pattern_state *state, const struct approximate *pattern,
                           struct transfer *transfer) {
    struct column *column = &state->column;
    transfer_number(transfer, &state->floor);
    transfer_number(transfer, &state->next);
    transfer_match(transfer, &state->pending);
    transfer_number(transfer, &state->first_end);
    transfer_flag(transfer, &state->is_listed);
    if (pattern->is_bounded) {
        return;
    }
    transfer_offset(transfer, &column->position);
    transfer_size(transfer, &column->live, pattern->rule->end - pattern->rule->entry);
    for (size_t i = 0; i < column->live; i++) {
        transfer_number(transfer, &column->cells[i].start);
        transfer_word(transfer, &column->cells[i].cost);
    }
}

/* The first pattern from `index` on that has a state for this text, or their number. */
static size_t next_with_state(const struct run *run, size_t index, struct transfer *transfer) {
    const size_t left = run->fuzzy->count - index;
    size_t gap = 0;
    while (!transfer->is_restoring && gap < left && run->states[index + gap].text != run->text) {
        gap++;
    }
    transfer_size(transfer, &gap, left);
    return index + gap;
}

void run_transfer(struct run *run, struct transfer *transfer) {
    const struct fuzzy *fuzzy = run->fuzzy;
    transfer_number(transfer, &run->next);
    transfer_number(transfer, &run->last_end);
    transfer_matches(transfer, &run->queue, run->finds.arena);
    const size_t followed =
        transfer_count(transfer, &run->followed, run->finds.arena, sizeof(uint32_t));
    for (size_t i = 0; i < followed; i++) {
        transfer_word(transfer, (uint32_t *)run->followed.data + i);
    }
    for (size_t i = 0; (i = next_with_state(run, i, transfer)) < fuzzy->count; i++) {
        transfer_state(run_state(run, i), &fuzzy->patterns[i], transfer);
    }
    regex_transfer(&fuzzy->engine, &run->exact, transfer);
}
