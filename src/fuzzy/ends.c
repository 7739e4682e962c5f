/* Finds a window's ends: around the pieces where those are rare, and otherwise by a sweep. */
#include "fuzzy/run.h"
#include "kernels/lines.h"
#include "kernels/near_rows.h"

enum {
    SPANS_TO_FILL_A_KERNEL = 8,
    WORK_PER_UNIT = 8,
    WORK_PER_PIECE = 32,
    UNFILTERED_BYTES = 256 << 10, /* after the pieces have overspent */
};

struct gathering {
    struct run *run;
    const struct stretch *window;
    enum goal goal;
    size_t excess_work, earned_to; /* of the pieces */
};

static void search_lines(struct run *run, const struct approximate *pattern, struct stretch stretch,
                         size_t to) {
    for (; stretch.from < to; stretch.from = stretch.to) {
        if (stretch.from > run->matched_at && stretch.from <= run->matched_line_end) {
            stretch.to = run->matched_line_end + 1;
            continue;
        }
        const size_t lead = pattern->is_bounded ? approximate_lead(pattern, stretch.text,
                                                                   stretch.length, stretch.from)
                                                : 0;
        stretch.begin = line_start(stretch.text, lead, stretch.from);
        stretch.to = line_end(stretch.text, stretch.from, to - 1) + 1;
        const size_t first = finds_count(&run->finds);
        approximate_find(pattern, &stretch, &run->finds, false);
        if (finds_count(&run->finds) > first) {
            const size_t end = (size_t)finds_at(&run->finds, first)->end;
            if (end < run->matched_at || end > run->matched_line_end) {
                run->matched_line_end = line_end(stretch.text, end, stretch.length);
            }
            run->matched_at = end;
        }
    }
}

static void search_ends(struct gathering *gathering, size_t index, size_t from, size_t to) {
    struct run *run = gathering->run;
    const struct approximate *pattern = &run->fuzzy->patterns[index];
    struct stretch stretch = *gathering->window;
    stretch.from = max_size(from, stretch.from);
    stretch.to = min_size(to, stretch.to);
    if (stretch.from >= stretch.to) {
        return;
    }
    if (stretch.by_lines) {
        search_lines(run, pattern, stretch, stretch.to);
        return;
    }
    size_t first = finds_count(&run->finds);
    stretch.begin = max_size(approximate_lead(pattern, stretch.text, stretch.length, stretch.from),
                             run_least_start(run, pattern, &stretch));
    stretch.from = max_size(stretch.from, stretch.begin);
    if (stretch.from >= stretch.to) {
        return;
    }
    approximate_find(pattern, &stretch, &run->finds, gathering->goal == GOAL_ALL);
    for (; gathering->goal != GOAL_ALL && first < finds_count(&run->finds); first++) {
        finds_at(&run->finds, first)->pattern = (uint32_t)index;
    }
}

/* The kernels count bytes, and so know nothing of the ends just after a character past ASCII. */
static void mark_past_wide(const struct tier *tier, const uint8_t *text, size_t length,
                           size_t reach, uint8_t *marks) {
    for (size_t at = 0; (at = tier->find_member(&HIGH_BYTES, text, at, length)) < length;) {
        const size_t group = at / NEAR_GROUP;
        memset(marks + group, 1, min_size(near_groups(reach) + 1, near_groups(length) - group));
        at = min_size((group + 1) * NEAR_GROUP, length);
    }
}

/* `from` is above 0, and the ends are few enough for the marks. */
static void sweep_by_kernel(struct gathering *gathering, size_t index, size_t from, size_t to) {
    const struct tier *tier = gathering->run->fuzzy->tier;
    const struct approximate *pattern = &gathering->run->fuzzy->patterns[index];
    const size_t reach = pattern->near.rows + pattern->near.most_errors;
    const size_t begin = excess(from, reach);
    const uint8_t *text = gathering->window->text + begin;
    const size_t length = to - 1 - begin;
    const size_t groups = near_groups(length);
    uint8_t *marks = memset(gathering->run->marks, 0, groups);
    (has_gaps(pattern) ? tier->mark_edits : tier->mark_mismatches)(&pattern->near, text, length,
                                                                   marks);
    if (pattern->is_wide) {
        mark_past_wide(tier, text, length, reach, marks);
    }
    for (size_t group = 0; group < groups;) {
        const uint8_t *mark = memchr(marks + group, 1, groups - group);
        if (mark == NULL) {
            return;
        }
        /* Reading on over a short gap is cheaper than starting cold after it. */
        const size_t first = (size_t)(mark - marks);
        size_t last = first;
        for (group = first + 1; group < groups && group <= last + near_groups(pattern->span);
             group++) {
            last = marks[group] ? group : last;
        }
        search_ends(gathering, index, max_size(from, begin + first * NEAR_GROUP + 1),
                    min_size(to, begin + (last + 1) * NEAR_GROUP + 1));
    }
}

static void sweep(struct gathering *gathering, size_t index) {
    struct run *run = gathering->run;
    const struct approximate *pattern = &run->fuzzy->patterns[index];
    const struct stretch *window = gathering->window;
    if (!pattern->is_bounded && !window->by_lines) {
        return;
    }
    if (pattern->near.rows == 0 ||
        window->to - window->from < SPANS_TO_FILL_A_KERNEL * pattern->near.rows) {
        search_ends(gathering, index, window->from, window->to);
        return;
    }
    const size_t most = SWEEP_BYTES - 2 * pattern->near.rows;
    for (size_t from = max_size(window->from, 1); from < window->to; from += most) {
        sweep_by_kernel(gathering, index, from, min_size(from + most, window->to));
    }
}

/* At least as far on from `at` as that many units, within the text. */
static size_t units_on(const struct stretch *window, size_t at, size_t units) {
    for (; units > 0 && at < window->length; units--) {
        at += window->text[at] <= LAST_ASCII
                  ? 1U
                  : symbol_at(window->text, window->length, at, false).length;
    }
    return at;
}

/* Returns the work that it took. */
static size_t search_around(struct gathering *gathering, const struct piece *piece, size_t at) {
    const struct stretch *window = gathering->window;
    const struct approximate *pattern = &gathering->run->fuzzy->patterns[piece->owner];
    struct pattern_state *state = &gathering->run->states[piece->owner];
    if (state->window != gathering->run->window) {
        state->window = gathering->run->window;
        state->searched_from = state->searched_to = 0;
    }
    size_t from = at + piece->least_after;
    const bool overlaps = from >= state->searched_from && from < state->searched_to;
    if (!overlaps && pattern->method == &myers_method &&
        !myers_may_end_near(pattern, window->text, window->length,
                            at + pattern->rows - (pattern->span - piece->most_after))) {
        return pattern->span;
    }
    size_t to = 0;
    if (pattern->is_bounded) {
        to = (pattern->is_wide ? units_on(window, at, piece->most_after) : at + piece->most_after) +
             1;
    } else if (window->by_lines && !overlaps) {
        to = line_end(window->text, at, window->length) + 1;
    }
    state->searched_from = overlaps ? state->searched_from : from;
    from = overlaps ? state->searched_to : from;
    state->searched_to = max_size(from, to);
    if (from >= to) {
        return 0;
    }
    /* A sweep would have to look at a true match too. */
    const size_t finds = finds_count(&gathering->run->finds);
    search_ends(gathering, piece->owner, from, to);
    return finds_count(&gathering->run->finds) > finds
               ? 0
               : WORK_PER_UNIT * (pattern->span + (pattern->is_bounded ? to - from : 0));
}

static int take_piece(const trawl_match *hit, void *user) {
    struct gathering *gathering = user;
    const struct fuzzy *fuzzy = gathering->run->fuzzy;
    const size_t at = (size_t)hit->end;
    gathering->excess_work =
        excess(gathering->excess_work, (at - gathering->earned_to) * fuzzy->budget.rate) +
        WORK_PER_PIECE +
        search_around(gathering, (const struct piece *)fuzzy->pieces.items.data + hit->pattern, at);
    gathering->earned_to = at;
    return gathering->excess_work > fuzzy->budget.most_excess_work;
}

/* Returns false if the pieces overspent. */
static bool search_around_pieces(struct gathering *gathering) {
    const struct fuzzy *fuzzy = gathering->run->fuzzy;
    const struct stretch *window = gathering->window;
    const size_t begin = excess(window->from, fuzzy->reach);
    struct search search;
    search_begin(&search, GOAL_ALL, window->text + begin, window->to - 1 - begin, take_piece,
                 gathering);
    search.base = gathering->earned_to = begin;
    const trawl_status status = engine_scan(fuzzy->piece_engine, &search, search.length + 1);
    gathering->run->finds.has_failed |= status < 0;
    return status != TRAWL_STOPPED;
}

static void advance_column(struct run *run, size_t index, struct stretch stretch, bool is_settled) {
    const struct approximate *pattern = &run->fuzzy->patterns[index];
    struct column *column = &run_state(run, index)->column;
    struct column copy = *column;
    if (!is_settled) {
        copy.cells = memcpy(run->finds.cells, column->cells, column->live * sizeof *column->cells);
    }
    stretch.begin = run_least_start(run, pattern, &stretch);
    column_advance(is_settled ? column : &copy, pattern, &stretch, &run->finds);
}

static void gather(struct run *run, const struct stretch *window, enum goal goal, bool is_settled) {
    const struct fuzzy *fuzzy = run->fuzzy;
    struct gathering gathering = {.run = run, .window = window, .goal = goal};
    run->window++;
    run->matched_at = run->matched_line_end = 0;
    if (fuzzy->piece_engine != NULL && run->unfiltered_bytes == 0 &&
        !search_around_pieces(&gathering)) {
        run->unfiltered_bytes = UNFILTERED_BYTES;
    }
    const bool sweeps_all = run->unfiltered_bytes > 0;
    for (size_t i = 0; sweeps_all && i < fuzzy->count; i++) {
        sweep(&gathering, i);
    }
    const uint32_t *unfiltered = fuzzy->unfiltered.data;
    for (size_t i = 0; i < fuzzy->unfiltered.length / sizeof *unfiltered; i++) {
        const struct approximate *pattern = &fuzzy->patterns[unfiltered[i]];
        if (!pattern->is_bounded && goal == GOAL_ALL) {
            advance_column(run, unfiltered[i], *window, is_settled);
        } else if (!pattern->has_pieces && !sweeps_all) {
            sweep(&gathering, unfiltered[i]);
        }
    }
    run->unfiltered_bytes = excess(run->unfiltered_bytes, window->to - window->from);
}

void ends_gather(struct run *run, const struct stretch *window, enum goal goal) {
    gather(run, window, goal, true);
}

void ends_gather_unsettled(struct run *run, const struct stretch *window) {
    gather(run, window, GOAL_ALL, false);
}
