/* Turns the library's matches into Hyperscan's events, for one call that scans.
 *
 * Matches come in order of end, but for those of a stream that had to wait. Each new end is a tick
 * of the scratch's clock, so a slot or a combination whose time is now has been dealt with at this
 * end. A combination is *due* when one of its operands has matched there, and is judged once all of
 * them have had their turn. */
#ifndef TRAWL_HS_EVENTS_H
#define TRAWL_HS_EVENTS_H

#include "hs/scratch.h"

struct events {
    const struct program *program;
    hs_scratch_t *scratch;
    match_event_handler on_event; /* not NULL */
    void *context;
    uint64_t *marks;
    size_t marked_count;
    uint64_t end;
    size_t next_gathered;
    hs_error_t error; /* HS_SCAN_TERMINATED if the callback has asked to stop */
};

/* For a callback that is NULL. */
int ignore_event(unsigned id, unsigned long long from, unsigned long long to, unsigned flags,
                 void *context);

/* The scratch has been entered. `marks` and `marked_count` are the caller's to set. */
static inline struct events events_begin(hs_scratch_t *scratch, match_event_handler on_event,
                                         void *context) {
    return (struct events){.program = program_of(scratch->last.handle),
                           .scratch = scratch,
                           .on_event = on_event != NULL ? on_event : ignore_event,
                           .context = context,
                           .end = TRAWL_UNSET};
}

static inline bool is_exhausted(const struct program *program, size_t marked_count) {
    return program->is_all_single && marked_count == program->slot_count;
}

/* A text or a write is given to the parts from the last to the first, and each of its matches to
 * the taker for that part, with the events as the user. A taker returns whether to stop. */
trawl_on_match taker_for(const struct program *program, size_t part);

/* Before the part that is not gathered. */
void events_sort_gathered(struct events *events);

/* After all the parts. */
void events_flush(struct events *events);

/* At the text's end, which is when a combination such as `!1` comes true. */
void events_end_text(struct events *events, uint64_t length);

#endif
