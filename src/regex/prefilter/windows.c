#include "regex/prefilter/windows.h"

#include "regex/prefilter/candidates.h"

/* The next filter costs about so much less than the DFA does. Line starts are cheap if the DFA need
 * only read a short lead from each. */
enum {
    FILTER_ADVANTAGE = 4,
    MARKED_LINES_ADVANTAGE = 9,
    LINE_STARTS_ADVANTAGE = 24,
    SHORT_LEAD = 16,
    FEW_CLASSES = 6,
};

enum {
    LONG_OVERSHOOT = 1024,
    LEAST_STRETCH = 16 << 10,
    MOST_STRETCH = 1 << 20, /* so that speed comes back soon after a hostile text ends */
};

/* The stretch doubles while the top rung keeps failing at once. It covers at least the bytes that
 * were read ahead, or every window might read them again. */
void review_ladder(struct filtering *filtering, size_t passed, size_t overshoot) {
    struct ladder *ladder = &filtering->ladder;
    const size_t rung = ladder->rung;
    const bool has_overspent =
        ladder->excess_work > MOST_EXCESS_WORK && filter_in_use(filtering) != FILTER_NONE;
    ladder->bytes_left = excess(ladder->bytes_left, passed);
    if (has_overspent && rung == 0) {
        ladder->bytes_left = ladder->stretch = ladder->top_bytes < ladder->stretch
                                                   ? min_size(2 * ladder->stretch, MOST_STRETCH)
                                                   : LEAST_STRETCH;
    }
    ladder->bytes_left = max_size(ladder->bytes_left, overshoot > LONG_OVERSHOOT ? overshoot : 0);
    ladder->rung = ladder->bytes_left == 0 ? 0 : rung + has_overspent;
    ladder->top_bytes = 0;
    if (ladder->rung != rung || filter_in_use(filtering) == FILTER_NONE) {
        ladder->excess_work = 0;
        filtering->filter = FILTER_NONE;
        filtering->needles_fix_starts = filtering->marks_are_matches = false;
        filtering->advantages[false] = filtering->advantages[true] = 0;
    }
}

/* A short text is not worth building the program for. */
static bool marks_lines_cheaply(const struct filtering *filtering) {
    const struct regex_streams *streams =
        filtering->search->length >= STREAM_BYTES && wants_only_an_end(filtering)
            ? prefilter_streams(filtering->prefilter, true)
            : NULL;
    return streams != NULL && streams->is_exact && streams->program.step_count > 0 &&
           streams->program.class_count <= FEW_CLASSES;
}

/* NULL unless they mark just the ends that the search wants. */
static const struct regex_streams *streams_of_every_end(const struct filtering *filtering) {
    const struct regex_streams *streams =
        filtering->takes_every_mark ? prefilter_streams(filtering->prefilter, false) : NULL;
    return streams != NULL && streams->is_exact && streams->program.step_count > 0 &&
                   streams->high == EMPTY_STREAM
               ? streams
               : NULL;
}

static bool marks_ends_cheaply(const struct filtering *filtering) {
    const struct regex_streams *streams =
        filtering->search->length >= STREAM_BYTES ? streams_of_every_end(filtering) : NULL;
    return streams != NULL && streams->program.class_count <= FEW_CLASSES;
}

/* A window that matches needs the DFA under any filter, unless only its end is wanted and the next
 * one marks those. */
static void weigh_next_rung(struct filtering *filtering) {
    const struct prefilter *prefilter = filtering->prefilter;
    const enum filter next = (enum filter)prefilter->ladder[filtering->ladder.rung + 1];
    const bool is_by_lines = filtering->search->goal == GOAL_LINES;
    size_t for_all = 0;
    if (is_by_lines && next == FILTER_LINE_STARTS && prefilter->most_lead <= SHORT_LEAD) {
        for_all = LINE_STARTS_ADVANTAGE;
    } else if (is_by_lines && next == FILTER_BIT_STREAMS && marks_lines_cheaply(filtering)) {
        for_all =
            filtering->filter == FILTER_LINE_STARTS ? FILTER_ADVANTAGE : MARKED_LINES_ADVANTAGE;
    } else if (next == FILTER_BIT_STREAMS && marks_ends_cheaply(filtering)) {
        for_all = MARKED_LINES_ADVANTAGE;
    }
    filtering->advantages[true] = for_all;
    filtering->advantages[false] = max_size(for_all, next != FILTER_NONE ? FILTER_ADVANTAGE : 0);
}

static void begin_filter(struct filtering *filtering, enum filter filter) {
    const struct prefilter *prefilter = filtering->prefilter;
    const struct search *search = filtering->search;
    filtering->filter = filter;
    filtering->span_from = filtering->span_to = filtering->unsure_until = 0;
    filtering->span_bytes = FIRST_SPAN;
    filtering->next_candidate = filtering->candidates.count = 0;
    filtering->marks = NULL;
    filtering->marks_are_matches = false;
    weigh_next_rung(filtering);
    filtering->needles_fix_starts = filter == FILTER_NEEDLES && !filtering->is_partial &&
                                    prefilter->least_lead == prefilter->most_lead;
    filtering->needles_are_matches =
        filtering->needles_fix_starts && prefilter->needles_are_exact && search->goal != GOAL_ALL &&
        !(search->goal == GOAL_LINES && prefilter->needles->may_hold_newline);
    if (filter == FILTER_LITERALS) {
        begin_literals(filtering);
    }
}

static struct candidate next_candidate(struct filtering *filtering, enum filter filter,
                                       size_t floor) {
    if (filtering->filter != filter) {
        begin_filter(filtering, filter);
    }
    return filter == FILTER_NEEDLES       ? next_needle(filtering, floor)
           : filter == FILTER_LITERALS    ? next_literal(filtering, floor)
           : filter == FILTER_BIT_STREAMS ? next_by_streams(filtering, floor)
           : filter == FILTER_SEGMENTS    ? next_by_segments(filtering, floor)
                                          : next_line_start(filtering, floor);
}

/* The least start from `floor` on of a match that may be under way at the candidate, or `at`. */
static size_t earliest_start(struct filtering *filtering, enum filter filter, size_t floor,
                             size_t at, size_t *work) {
    const struct search *search = filtering->search;
    const struct text text = {search->text, search->length};
    struct dfa *dfa = filtering->dfa;
    const size_t boundary =
        dfa->alphabet.unit != UNIT_BYTE ? character_boundary(text.bytes, text.length, at) : at;
    if (at == floor || (boundary != at && dfa->alphabet.unit == UNIT_MIXED)) {
        return floor;
    }
    const uint32_t start = dfa_start(dfa, filter <= FILTER_LITERALS ? DFA_LEAD_PREFIX : DFA_PREFIX,
                                     search->goal == GOAL_LINES ? BY_LINES : 0, SIDE_OTHER, 0);
    const size_t clearings = dfa->clearings;
    size_t reached = 0;
    const size_t found =
        walk_backward(dfa, filtering->prefilter->tier, text, start, boundary, floor, &reached);
    /* A reverse DFA that fills the cache costs more than any filter saves. */
    *work = excess(at, reached) + (dfa->clearings != clearings ? MOST_EXCESS_WORK : 0);
    return min_size(found, at);
}

static bool suits(const struct filtering *filtering, enum filter filter, size_t bytes) {
    const struct prefilter *prefilter = filtering->prefilter;
    return filter != FILTER_NONE &&
           (filter != FILTER_LINE_STARTS || filtering->search->goal == GOAL_LINES) &&
           bytes >=
               (filter <= FILTER_LITERALS ? prefilter->least_filtered : prefilter->least_marked);
}

bool marks_every_end(const struct filtering *filtering, size_t floor) {
    return filter_in_use(filtering) == FILTER_BIT_STREAMS &&
           suits(filtering, FILTER_BIT_STREAMS, excess(filtering->search->length, floor)) &&
           streams_of_every_end(filtering) != NULL;
}

size_t next_marked_end(struct filtering *filtering, size_t after) {
    return next_candidate(filtering, FILTER_BIT_STREAMS, after).at;
}

struct window window_before_mark(struct filtering *filtering, size_t floor, size_t end) {
    return (struct window){
        .from = earliest_start(filtering, FILTER_BIT_STREAMS, floor, end, &(size_t){0}),
        .to = end + 1};
}

struct window find_next_window(struct filtering *filtering, size_t floor, size_t to) {
    const struct search *search = filtering->search;
    while (floor < to) {
        const enum filter filter = filter_in_use(filtering);
        if (!suits(filtering, filter, search->length - floor)) {
            const bool is_for_a_stretch = (filter == FILTER_NONE || filter == FILTER_LINE_STARTS) &&
                                          filtering->ladder.rung > 0;
            return (struct window){
                .from = floor,
                .to = is_for_a_stretch ? min_size(floor + filtering->ladder.bytes_left, to) : to};
        }
        struct candidate candidate = next_candidate(filtering, filter, floor);
        if (filtering->status != TRAWL_OK ||
            (candidate.at == SIZE_MAX && (!filtering->is_partial || to > search->length))) {
            account_for_window(filtering, to, 0, 0, false);
            break;
        }
        if (candidate.window.to > 0) {
            candidate.window.to = min_size(candidate.window.to, to);
            return candidate.window;
        }
        /* A match that the end of a partial text cuts short has no candidate of its own. */
        const size_t at = min_size(candidate.at, to);
        size_t work = 0;
        const struct window window = {.from = earliest_start(filtering, filter, floor, at, &work),
                                      .to = min_size(at + candidate.unfiltered, to)};
        if (filtering->dfa->has_failed) {
            filtering->status = TRAWL_ERROR_MEMORY;
            break;
        }
        if (window.from < window.to) {
            filtering->ladder.excess_work += work;
            return window;
        }
        account_for_window(filtering, at, WINDOW_WORK + work, 0, false);
        floor = filtering->dfa->alphabet.unit == UNIT_CHARACTER
                    ? character_boundary(search->text, search->length, at)
                    : at;
    }
    return (struct window){.from = to, .to = to};
}
