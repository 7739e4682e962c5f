/* A stream of the library for each part of a program. They are opened by the first write, whose
 * scratch knows the program. */
#ifndef TRAWL_HS_STREAM_H
#define TRAWL_HS_STREAM_H

#include "hs/events.h"

/* The library's streams call back with a fixed user, and each write has other events. */
struct relay {
    trawl_stream *stream;
    trawl_on_match take;
    struct events *events; /* NULL to drop the matches */
};

/* Zeroed but for its database is a fresh one. It must not move once it has a program. */
struct hs_stream {
    const hs_database_t *db;
    const struct program *program;
    struct handle *held; /* where the database does not keep the program alive */
    struct relay relays[MOST_PARTS];
    uint64_t *marks;
    size_t marked_count;
    uint64_t length;
    hs_error_t error; /* which every later write returns */
};

/* Takes the handle's program, with no library stream yet. */
hs_error_t stream_take_program(hs_stream_t *stream, struct handle *handle);

int relay_match(const trawl_match *match, void *relay);

/* The scratch has been entered. After its text has ended, a stream is as a fresh one. */
hs_error_t stream_write(hs_stream_t *stream, hs_scratch_t *scratch, const char *text, size_t length,
                        match_event_handler on_event, void *context);
hs_error_t stream_end_text(hs_stream_t *stream, hs_scratch_t *scratch, match_event_handler on_event,
                           void *context);

/* Makes it fresh, with no report, and frees what it holds. */
void stream_clear(hs_stream_t *stream);

/* What the public calls that end a text do first. Without a callback, it does nothing. */
hs_error_t stream_report_end(hs_stream_t *stream, hs_scratch_t *scratch,
                             match_event_handler on_event, void *context);

hs_error_t stream_new(const hs_database_t *db, hs_stream_t **stream);
void stream_free(hs_stream_t *stream);

#endif
