/* Candidates from the two filters that mark where matches may end, the bit streams and the
 * segments. Both carry their state from one span to the next. */
#include "kernels/lines.h"
#include "regex/prefilter/candidates.h"

static struct candidate candidate_at_end(const struct filtering *filtering, size_t floor,
                                         size_t end, bool is_sure) {
    const struct window sure = {.from = floor, .to = end, .sure_end = end};
    return (struct candidate){
        .at = end, .window = is_sure && wants_only_an_end(filtering) ? sure : (struct window){0}};
}

static struct candidate unfiltered_from(size_t at, size_t bytes) {
    return (struct candidate){.at = at, .unfiltered = bytes};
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
    filtering->marks_are_matches =
        program->is_exact && from >= filtering->unsure_until && wants_only_an_end(filtering);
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

struct candidate next_by_streams(struct filtering *filtering, size_t floor) {
    const struct search *search = filtering->search;
    const struct regex_streams *program =
        prefilter_streams(filtering->prefilter, search->goal == GOAL_LINES);
    if (program == NULL || !prepare_streams(filtering)) {
        filtering->status = TRAWL_ERROR_MEMORY;
        return candidate_at(SIZE_MAX);
    }
    if (program->program.step_count == 0) {
        filtering->ladder.excess_work = MOST_EXCESS_WORK + 2;
        return unfiltered_from(floor, 1);
    }
    for (;; mark_by_streams(filtering, program, floor)) {
        const size_t end = next_mark(filtering, floor);
        if (end <= search->length) {
            return candidate_at_end(filtering, floor, end,
                                    program->is_exact && end >= filtering->unsure_until);
        }
        if (filtering->span_to > search->length) {
            return candidate_at(SIZE_MAX);
        }
    }
}

/* Where a span cannot be marked, the DFA goes alone from its start. */
struct candidate next_by_segments(struct filtering *filtering, size_t floor) {
    const struct search *search = filtering->search;
    struct dfa *dfa = filtering->dfa;
    for (;;) {
        const size_t end = next_mark(filtering, floor);
        if (end != SIZE_MAX) {
            return candidate_at_end(filtering, floor, end, true);
        }
        const bool goes_on = filtering->span_to > floor;
        const size_t from = goes_on ? filtering->span_to : floor;
        const size_t to = from + SEGMENTS_SPAN;
        /* The first bytes of a scan are left to the DFA, which stops at the first match. */
        const bool is_first = next_span_bytes(filtering, SEGMENTS_SPAN) == FIRST_SPAN;
        filtering->marks = NULL;
        filtering->span_to = 0;
        filtering->segments_state = goes_on ? filtering->segments_state : 0;
        if (is_first || to > usual_length(dfa, (struct text){search->text, search->length}) ||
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
