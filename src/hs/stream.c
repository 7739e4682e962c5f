#include "hs/stream.h"

hs_error_t stream_take_program(hs_stream_t *stream, struct handle *handle) {
    stream->program = program_of(handle);
    stream->held = handle->owner == NULL ? handle_hold(handle) : NULL;
    for (size_t part = 0; part < stream->program->part_count; part++) {
        stream->relays[part].take = taker_for(stream->program, part);
    }
    const size_t words = mark_words(stream->program);
    stream->marks = words > 0 ? calloc(words, sizeof *stream->marks) : NULL;
    return words == 0 || stream->marks != NULL ? HS_SUCCESS : HS_NOMEM;
}

int relay_match(const trawl_match *match, void *relay) {
    const struct relay *own = relay;
    return own->events == NULL || own->take(match, own->events);
}

static hs_error_t open_parts(hs_stream_t *stream, const hs_scratch_t *scratch) {
    hs_error_t error = stream_take_program(stream, scratch->last.handle);
    for (size_t part = 0; part < stream->program->part_count && error == HS_SUCCESS; part++) {
        struct relay *relay = &stream->relays[part];
        error = error_for(trawl_stream_open(stream->program->parts[part].matcher, relay_match,
                                            relay, &relay->stream));
    }
    if (error != HS_SUCCESS) {
        stream_clear(stream);
    }
    return error;
}

/* A text of NULL ends the library's, and starts another. */
static inline void feed_parts(hs_stream_t *stream, struct events *events, const char *text,
                              size_t length) {
    const struct program *program = stream->program;
    events->marks = stream->marks;
    events->marked_count = stream->marked_count;
    for (size_t part = program->part_count; part-- > 0;) {
        struct relay *relay = &stream->relays[part];
        if (part < program->first_gathered && program->part_count > 1) {
            events_sort_gathered(events);
        }
        relay->events = events->error == HS_SUCCESS ? events : NULL;
        const trawl_status status = text != NULL ? trawl_stream_write(relay->stream, text, length)
                                                 : trawl_stream_reset(relay->stream);
        relay->events = NULL;
        if (status < TRAWL_OK && events->error == HS_SUCCESS) {
            events->error = error_for(status);
        }
    }
    if (!program->is_direct) {
        events_flush(events);
    }
    stream->marked_count = events->marked_count;
}

hs_error_t stream_write(hs_stream_t *stream, hs_scratch_t *scratch, const char *text, size_t length,
                        match_event_handler on_event, void *context) {
    if (stream->error != HS_SUCCESS || length == 0) {
        return stream->error;
    }
    const hs_error_t error = stream->program == NULL ? open_parts(stream, scratch) : HS_SUCCESS;
    if (error != HS_SUCCESS) {
        return error;
    }
    struct events events = events_begin(scratch, on_event, context);
    events.program = stream->program;
    feed_parts(stream, &events, text, length);
    stream->length += length;
    return stream->error = events.error;
}

hs_error_t stream_end_text(hs_stream_t *stream, hs_scratch_t *scratch, match_event_handler on_event,
                           void *context) {
    const hs_error_t error = stream->program == NULL ? open_parts(stream, scratch) : HS_SUCCESS;
    if (error != HS_SUCCESS) {
        return error;
    }
    struct events events = events_begin(scratch, on_event, context);
    events.program = stream->program;
    events.error = stream->error;
    feed_parts(stream, &events, NULL, 0);
    events_end_text(&events, stream->length);
    if (stream->marks != NULL) {
        memset(stream->marks, 0, mark_words(stream->program) * sizeof *stream->marks);
    }
    const bool had_failed = stream->error != HS_SUCCESS;
    stream->marked_count = 0;
    stream->length = 0;
    stream->error = HS_SUCCESS;
    return had_failed ? HS_SUCCESS : events.error;
}

void stream_clear(hs_stream_t *stream) {
    for (size_t part = 0; part < MOST_PARTS; part++) {
        (void)trawl_stream_close(stream->relays[part].stream);
    }
    free(stream->marks);
    handle_release(stream->held);
    *stream = (struct hs_stream){.db = stream->db};
}

hs_error_t stream_report_end(hs_stream_t *stream, hs_scratch_t *scratch,
                             match_event_handler on_event, void *context) {
    if (on_event == NULL) {
        return HS_SUCCESS;
    }
    hs_error_t error = scratch_enter(scratch, stream->db);
    if (error == HS_SUCCESS) {
        error = stream_end_text(stream, scratch, on_event, context);
        scratch->is_in_use = false;
    }
    return error == HS_SCAN_TERMINATED ? HS_SUCCESS : error; /* nothing was left to stop */
}

hs_error_t stream_new(const hs_database_t *db, hs_stream_t **stream) {
    void *block;
    const hs_error_t error = allocate_for(FOR_STREAM, sizeof **stream, &block);
    *stream = block;
    if (error == HS_SUCCESS) {
        (*stream)->db = db;
    }
    return error;
}

void stream_free(hs_stream_t *stream) {
    stream_clear(stream);
    release_for(FOR_STREAM, stream);
}

hs_error_t hs_open_stream(const hs_database_t *db, unsigned int flags, hs_stream_t **stream) {
    (void)flags;
    if (stream == NULL) {
        return HS_INVALID;
    }
    *stream = NULL;
    const hs_error_t error = check_database_for(db, HS_MODE_STREAM);
    return error == HS_SUCCESS ? stream_new(db, stream) : error;
}

hs_error_t hs_scan_stream(hs_stream_t *id, const char *data, unsigned int length,
                          unsigned int flags, hs_scratch_t *scratch, match_event_handler onEvent,
                          void *ctxt) {
    (void)flags;
    hs_error_t error = id != NULL && data != NULL ? scratch_enter(scratch, id->db) : HS_INVALID;
    if (error == HS_SUCCESS) {
        error = stream_write(id, scratch, data, length, onEvent, ctxt);
        scratch->is_in_use = false;
    }
    return error;
}

hs_error_t hs_close_stream(hs_stream_t *id, hs_scratch_t *scratch, match_event_handler onEvent,
                           void *ctxt) {
    const hs_error_t error =
        id != NULL ? stream_report_end(id, scratch, onEvent, ctxt) : HS_INVALID;
    /* After a misuse the caller still has the stream, and may try again. */
    if (error != HS_INVALID && error != HS_SCRATCH_IN_USE) {
        stream_free(id);
    }
    return error;
}

hs_error_t hs_reset_stream(hs_stream_t *id, unsigned int flags, hs_scratch_t *scratch,
                           match_event_handler onEvent, void *context) {
    (void)flags;
    if (id != NULL && onEvent == NULL) {
        stream_clear(id);
    }
    return id != NULL ? stream_report_end(id, scratch, onEvent, context) : HS_INVALID;
}

hs_error_t hs_stream_size(const hs_database_t *database, size_t *stream_size) {
    const hs_error_t error =
        stream_size != NULL ? check_database_for(database, HS_MODE_STREAM) : HS_INVALID;
    if (error == HS_SUCCESS) {
        *stream_size = sizeof(struct hs_stream);
    }
    return error;
}
