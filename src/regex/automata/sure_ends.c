#include "regex/automata/sure_ends.h"

#include "base/sort.h"

enum {
    ANY_SIDE = (1 << SIDE_COUNT) - 1,
    PAST_ASCII = 1 << SIDE_OTHER | 1 << SIDE_WIDE_WORD,
    EITHER_NEWLINE = 1 << SIDE_NEWLINE | 1 << SIDE_LAST_NEWLINE,
    INSIDE = 1 << SIDE_INSIDE,
};

/* `open` is where a character begins that may yet be completed, or else the text's length. */
static struct view view_in_doubt(const struct unsettled *unsettled, size_t at, size_t open,
                                 bool is_hopeful) {
    const struct text text = unsettled->text;
    struct view view = view_at(unsettled->program, text.bytes, text.length, at);
    view.is_hopeful = is_hopeful;
    view.sides_before = at > open ? PAST_ASCII : 0;
    view.sides_after = at == text.length             ? (at > open ? ANY_SIDE : ANY_SIDE - INSIDE)
                       : at > open                   ? INSIDE | 1 << SIDE_OTHER
                       : at == open                  ? PAST_ASCII
                       : view.symbol.is_last_newline ? EITHER_NEWLINE
                                                     : 0;
    if (at >= open && !is_hopeful) {
        view.symbol.index = 1; /* so that no class takes it for a stray byte */
    }
    return view;
}

/* Leaves the patterns that end at the position in the stepper, and the next threads in the room. */
static bool step(const struct unsettled *unsettled, size_t at, bool is_hopeful) {
    struct stepper *stepper = unsettled->stepper;
    struct buffer *room = unsettled->room;
    const struct text text = unsettled->text;
    const bool is_first = at == unsettled->from;
    const struct thread *threads = is_first ? unsettled->threads : room->data;
    const size_t count = is_first ? unsettled->thread_count : room->length / sizeof *threads;
    stepper_begin(stepper, view_in_doubt(unsettled, at, utf8_open_start(text.bytes, text.length),
                                         is_hopeful));
    for (size_t i = 0; i < count; i++) {
        stepper_follow(stepper, threads[i]);
    }
    for (size_t id = 0; unsettled->starters != NULL &&
                        (id = next_starter(unsettled->starters, stepper->view.symbol, id)) <
                            unsettled->program->rule_count;
         id++) {
        stepper_start(stepper, id, unsettled->base + at);
    }
    sort_ascending(stepper->matched, stepper->matched_count);
    room->length = 0;
    return buffer_append(room, unsettled->arena, stepper->next,
                         stepper->next_count * sizeof *stepper->next);
}

static trawl_match match_at(const struct unsettled *unsettled, size_t index, size_t at) {
    const uint32_t pattern = unsettled->stepper->matched[index];
    return (trawl_match){.start = unsettled->stepper->match_starts[pattern],
                         .end = unsettled->base + at,
                         .pattern = unsettled->first_pattern + pattern};
}

bool list_sure_ends(const struct unsettled *unsettled, struct early *early) {
    bool has_room = true;
    for (size_t at = unsettled->from; at <= unsettled->text.length && has_room; at++) {
        has_room = step(unsettled, at, false);
        for (size_t i = 0; i < unsettled->stepper->matched_count && has_room; i++) {
            has_room = early_add(early, match_at(unsettled, i, at));
        }
    }
    return has_room;
}

bool note_first_doubt(const struct unsettled *unsettled, struct early *early, size_t first_sure) {
    const trawl_match *sure = early->matches.data;
    for (size_t at = unsettled->from, next = first_sure; at <= unsettled->text.length; at++) {
        if (!step(unsettled, at, true)) {
            return false;
        }
        for (size_t i = 0; i < unsettled->stepper->matched_count; i++, next++) {
            const trawl_match match = match_at(unsettled, i, at);
            if (next == early_count(early) || memcmp(&sure[next], &match, sizeof match) != 0) {
                early_doubt(early, match.end, match.pattern);
                return true;
            }
        }
    }
    return true;
}
