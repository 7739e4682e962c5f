/* Runs each kind of filter a span at a time. Spans start short and grow, so that a search which
 * soon finds a match does not pay for the text beyond it. */
#include "base/lines.h"
#include "regex/prefilter/prefilter.h"

enum { FIRST_SPAN = STREAM_GRAIN, SPAN_GROWTH = 4, MOST_LISTED_SPAN = 128 << 10 };

static struct candidate candidate_at(size_t at) {
    return (struct candidate){.at = at, .start = SIZE_MAX};
}

static struct candidate unfiltered_from(size_t at, size_t bytes) {
    return (struct candidate){.at = at, .start = SIZE_MAX, .unfiltered = bytes};
}

static size_t next_span_bytes(struct filtering *filtering, size_t most) {
    const size_t bytes = filtering->span_bytes;
    filtering->span_bytes = min_size(SPAN_GROWTH * bytes, most);
    return bytes;
}

/* ---- Filters that list their candidates. ---- */

/* A needle that fails is a candidate too once there are too many, so that the ladder hears of it.
 */
static struct candidate next_needle(struct filtering *filtering, size_t floor) {
    const struct prefilter *prefilter = filtering->prefilter;
    const struct needle_tables *tables = prefilter->needles;
    const struct search *search = filtering->search;
    const size_t first = floor + prefilter->least_lead;
    const size_t end = excess(search->length + 1, tables->teddy.shortest);
    const bool is_direct = filtering->needles_fix_starts;
    const bool is_exact = filtering->needles_are_matches;
    for (size_t failures = 0;;) {
        for (; filtering->next_candidate < filtering->candidates.count;
             filtering->next_candidate++) {
            const size_t at =
                filtering->span_from + filtering->candidates.offsets[filtering->next_candidate];
            if (at < first) {
                continue;
            }
            const size_t length = needle_length_at(tables, search->text, search->length, at,
                                                   is_exact && search->goal == GOAL_LONGEST);
            if (length == 0) {
                filtering->tuning.wasted += tables->probes.count > 0 ? FALSE_CANDIDATE_BYTES : 0;
                if (++failures * FALSE_NEEDLE_WORK <= at - floor + MOST_DEBT) {
                    continue;
                }
            }
            filtering->ladder.debt += failures * FALSE_NEEDLE_WORK;
            filtering->next_candidate += is_direct;
            return (struct candidate){.at = at + tables->teddy.shortest,
                                      .start = is_direct ? at - prefilter->least_lead : SIZE_MAX,
                                      .sure_end = is_exact && length > 0 ? at + length : 0};
        }
        const size_t from = max_size(filtering->span_to, first);
        if (from >= end) {
            return candidate_at(SIZE_MAX);
        }
        filtering->span_from = from;
        filtering->span_to =
            needles_list(tables, &filtering->tuning, prefilter->tier, search->text, search->length,
                         from, min_size(end, from + next_span_bytes(filtering, MOST_LISTED_SPAN)),
                         &filtering->candidates);
        filtering->next_candidate = 0;
    }
}

static int list_end(const trawl_match *match, void *user) {
    struct filtering *filtering = user;
    struct candidates *candidates = &filtering->candidates;
    filtering->literal_search.resume = (size_t)match->end + 1;
    candidates->offsets[candidates->count++] = (uint32_t)(match->end - filtering->span_from);
    return candidates->count == MAX_CANDIDATES;
}

static struct candidate next_literal(struct filtering *filtering, size_t floor) {
    struct search *search = &filtering->literal_search;
    for (;;) {
        for (; filtering->next_candidate < filtering->candidates.count;
             filtering->next_candidate++) {
            const size_t end =
                filtering->span_from + filtering->candidates.offsets[filtering->next_candidate];
            if (end > floor) {
                return candidate_at(end);
            }
        }
        const size_t from = max_size(filtering->span_to, floor + 1);
        if (from > search->length) {
            return candidate_at(SIZE_MAX);
        }
        const size_t to =
            min_size(search->length + 1, from + next_span_bytes(filtering, MOST_LISTED_SPAN));
        filtering->span_from = search->position = from;
        filtering->next_candidate = filtering->candidates.count = 0;
        const trawl_status status = engine_scan(filtering->prefilter->literals, search, to);
        filtering->span_to = status == TRAWL_STOPPED ? search->resume : to;
        if (status < 0) {
            filtering->status = status;
            return candidate_at(SIZE_MAX);
        }
    }
}

/* ---- Filters that mark ends, and carry their state from span to span. ---- */

/* The first mark in the span past `floor`, or SIZE_MAX. */
static size_t next_mark(struct filtering *filtering, size_t floor) {
    const size_t from = filtering->span_from;
    for (size_t bit = excess(floor + 1, from);
         filtering->marks != NULL && from + bit < filtering->span_to; bit = (bit | 63) + 1) {
        const uint64_t rest = filtering->marks[bit / 64] >> bit % 64;
        if (rest != 0) {
            return from + bit + lowest_bit(rest);
        }
    }
    return SIZE_MAX;
}

/* Whether it is enough to know that some match ends at a position. */
static bool wants_only_an_end(const struct filtering *filtering) {
    const struct search *search = filtering->search;
    return search->need == NEED_ANY ||
           (search->goal == GOAL_LINES && filtering->prefilter->automata->count == 1);
}

/* A run begins one byte before the floor, for the looks to see, but starts no match there. */
static void mark_by_streams(struct filtering *filtering, const struct regex_streams *program,
                            size_t floor) {
    const struct search *search = filtering->search;
    struct streams *streams = filtering->streams;
    uint64_t *starts = streams->words[START_STREAM] + STREAM_MARGIN;
    const bool goes_on = filtering->span_to > 0 && filtering->span_to >= floor;
    const size_t from = goes_on ? filtering->span_to : excess(floor, 1);
    const size_t bytes = next_span_bytes(filtering, STREAM_BYTES);
    const size_t length = min_size(bytes, search->length - from);
    if (!goes_on) {
        memset(streams->carries, 0, program->program.step_count * sizeof *streams->carries);
    }
    starts[0] = UINT64_MAX << (!goes_on && floor > 0);
    filtering->prefilter->tier->run_streams(&program->program, search->text + from, length,
                                            streams);
    filtering->span_from = from;
    filtering->span_to = from + length + (length % STREAM_GRAIN != 0 || length == 0);
    filtering->marks =
        streams->has_bits[program->result] ? stream_at(streams, program->result) : NULL;
    if (streams->has_bits[program->high] && from + length + 2 >= filtering->unsure_until &&
        wants_only_an_end(filtering)) {
        filtering->unsure_until = search->goal == GOAL_LINES
                                      ? line_end(search->text, from + length, search->length) + 3
                                      : SIZE_MAX;
    }
}

static bool prepare_streams(struct filtering *filtering) {
    if (filtering->streams == NULL) {
        filtering->streams = arena_allocate(filtering->arena, 1, sizeof *filtering->streams);
        if (filtering->streams == NULL) {
            return false;
        }
        memset(filtering->streams->words[START_STREAM] + STREAM_MARGIN, 0xFF, STREAM_BYTES / 8);
        filtering->streams->has_bits[START_STREAM] = true;
    }
    return true;
}

static struct candidate next_by_streams(struct filtering *filtering, size_t floor) {
    const struct search *search = filtering->search;
    const struct regex_streams *program =
        prefilter_streams(filtering->prefilter, search->goal == GOAL_LINES);
    if (program == NULL || !prepare_streams(filtering)) {
        filtering->status = TRAWL_ERROR_MEMORY;
        return candidate_at(SIZE_MAX);
    }
    if (program->program.step_count == 0) {
        filtering->ladder.debt = MOST_DEBT + 2;
        return unfiltered_from(floor, 1);
    }
    for (;; mark_by_streams(filtering, program, floor)) {
        struct candidate candidate = candidate_at(next_mark(filtering, floor));
        if (candidate.at <= search->length) {
            const bool is_sure = program->is_exact && candidate.at >= filtering->unsure_until &&
                                 wants_only_an_end(filtering);
            candidate.sure_end = is_sure ? candidate.at : 0;
            return candidate;
        }
        if (filtering->span_to > search->length) {
            return candidate_at(SIZE_MAX);
        }
    }
}

/* Where a span cannot be marked, the DFA goes alone from its start. */
static struct candidate next_by_segments(struct filtering *filtering, size_t floor) {
    const struct search *search = filtering->search;
    struct dfa *dfa = filtering->dfa;
    for (;;) {
        struct candidate candidate = candidate_at(next_mark(filtering, floor));
        if (candidate.at != SIZE_MAX) {
            candidate.sure_end = wants_only_an_end(filtering) ? candidate.at : 0;
            return candidate;
        }
        const bool goes_on = filtering->span_to > floor;
        const size_t from = goes_on ? filtering->span_to : floor;
        const size_t to = from + SEGMENTS_SPAN;
        /* The first bytes of a scan are left to the DFA, which stops at the first match. */
        const bool is_first = next_span_bytes(filtering, SEGMENTS_SPAN) == FIRST_SPAN;
        filtering->marks = NULL;
        filtering->span_to = 0;
        filtering->segments_state = goes_on ? filtering->segments_state : 0;
        if (is_first || to > search->length ||
            (goes_on && dfa->clearings != filtering->segments_clearings) ||
            (dfa->alphabet.unit != UNIT_BYTE &&
             filtering->prefilter->tier->find_member(&HIGH_BYTES, search->text, from, to) < to) ||
            !mark_ends_in_segments(dfa, (struct text){search->text, search->length}, from,
                                   search->goal == GOAL_LINES, &filtering->segments_state,
                                   filtering->ends)) {
            return unfiltered_from(from, is_first ? FIRST_SPAN : SEGMENTS_SPAN);
        }
        filtering->span_from = from;
        filtering->span_to = to;
        filtering->marks = filtering->ends;
        filtering->segments_clearings = dfa->clearings;
    }
}

static void begin_filter(struct filtering *filtering, enum filter filter) {
    const struct prefilter *prefilter = filtering->prefilter;
    const struct search *search = filtering->search;
    filtering->filter = filter;
    filtering->span_from = filtering->span_to = filtering->unsure_until = 0;
    filtering->span_bytes = FIRST_SPAN;
    filtering->next_candidate = filtering->candidates.count = 0;
    filtering->marks = NULL;
    filtering->needles_fix_starts = filter == FILTER_NEEDLES && !filtering->is_partial &&
                                    prefilter->least_lead == prefilter->most_lead;
    filtering->needles_are_matches =
        filtering->needles_fix_starts && prefilter->needles_are_exact && search->goal != GOAL_ALL &&
        !(search->goal == GOAL_LINES && prefilter->needles->may_hold_newline);
    if (filter == FILTER_LITERALS) {
        search_begin(&filtering->literal_search, GOAL_ALL, search->text, search->length, list_end,
                     filtering);
    }
}

struct candidate next_candidate(struct filtering *filtering, enum filter filter, size_t floor) {
    if (filtering->filter != filter) {
        begin_filter(filtering, filter);
    }
    return filter == FILTER_NEEDLES       ? next_needle(filtering, floor)
           : filter == FILTER_LITERALS    ? next_literal(filtering, floor)
           : filter == FILTER_BIT_STREAMS ? next_by_streams(filtering, floor)
                                          : next_by_segments(filtering, floor);
}
