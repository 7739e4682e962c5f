/* Compressing, expanding and copying streams. The bytes are a header, the marks, and for each part
 * what the library saves of it, after its length. A fresh stream is the header alone. */
#include "hs/stream.h"

enum {
    AT_OWN_CHECKSUM = 0, /* of all that follows it */
    AT_DATABASE = 8,     /* the checksum of that */
    AT_OFFSET = 16,
    AT_ERROR = 24,      /* negated */
    AT_OWN_LENGTH = 28, /* since a caller may give back a buffer with room to spare */
    SAVED_HEADER_BYTES = 36,
    LENGTH_BYTES = 8,
};

static hs_error_t measure(const hs_stream_t *stream, size_t *length) {
    *length = SAVED_HEADER_BYTES;
    if (stream->program == NULL) {
        return HS_SUCCESS;
    }
    *length += mark_words(stream->program) * sizeof(uint64_t);
    for (size_t part = 0; part < stream->program->part_count; part++) {
        size_t own = 0;
        const trawl_status status = trawl_stream_save(stream->relays[part].stream, NULL, 0, &own);
        if (status != TRAWL_OK && status != TRAWL_ERROR_LIMIT) {
            return error_for(status);
        }
        *length += LENGTH_BYTES + own;
    }
    return HS_SUCCESS;
}

/* `length` is as measured. */
static hs_error_t save(const hs_stream_t *stream, char *bytes, size_t length) {
    const struct program *program = stream->program;
    store(bytes + AT_DATABASE, load_64(stream->db, AT_CHECKSUM), 8);
    store(bytes + AT_OFFSET, stream->length, 8);
    store(bytes + AT_ERROR, (uint32_t)-stream->error, 4);
    char *place = store(bytes + AT_OWN_LENGTH, length, LENGTH_BYTES);
    for (size_t i = 0; program != NULL && i < mark_words(program); i++) {
        place = store(place, stream->marks[i], 8);
    }
    trawl_status status = TRAWL_OK;
    for (size_t part = 0; program != NULL && part < program->part_count && status == TRAWL_OK;
         part++) {
        size_t own = 0;
        status = trawl_stream_save(stream->relays[part].stream, place + LENGTH_BYTES,
                                   length - (size_t)(place + LENGTH_BYTES - bytes), &own);
        place = store(place, own, LENGTH_BYTES) + (status == TRAWL_OK ? own : 0);
    }
    store(bytes + AT_OWN_CHECKSUM, checksum_of(bytes + AT_DATABASE, length - AT_DATABASE), 8);
    return error_for(status);
}

static hs_error_t restore_parts(hs_stream_t *stream, const char *bytes, size_t length) {
    const struct program *program = stream->program;
    size_t at = SAVED_HEADER_BYTES;
    if (length - at < mark_words(program) * sizeof(uint64_t)) {
        return HS_INVALID;
    }
    for (size_t i = 0; i < mark_words(program); i++, at += sizeof(uint64_t)) {
        stream->marks[i] = load_64(bytes, at);
        stream->marked_count += (size_t)__builtin_popcountll(stream->marks[i]);
    }
    for (size_t part = 0; part < program->part_count; part++) {
        if (length - at < LENGTH_BYTES || load_64(bytes, at) > length - at - LENGTH_BYTES) {
            return HS_INVALID;
        }
        const size_t own = (size_t)load_64(bytes, at);
        struct relay *relay = &stream->relays[part];
        const trawl_status status =
            trawl_stream_restore(program->parts[part].matcher, bytes + at + LENGTH_BYTES, own,
                                 relay_match, relay, &relay->stream);
        if (relay->stream == NULL) {
            return status == TRAWL_ERROR_MEMORY ? HS_NOMEM : HS_INVALID;
        }
        at += LENGTH_BYTES + own;
    }
    return at == length ? HS_SUCCESS : HS_INVALID;
}

/* Replaces what the stream holds. On failure it is fresh. */
static hs_error_t restore(hs_stream_t *stream, const char *bytes, size_t room) {
    const bool is_whole = room >= SAVED_HEADER_BYTES && load_64(bytes, AT_OWN_LENGTH) <= room;
    const size_t length = is_whole ? (size_t)load_64(bytes, AT_OWN_LENGTH) : 0;
    if (length < SAVED_HEADER_BYTES ||
        load_64(bytes, AT_OWN_CHECKSUM) != checksum_of(bytes + AT_DATABASE, length - AT_DATABASE) ||
        load_64(bytes, AT_DATABASE) != load_64(stream->db, AT_CHECKSUM) ||
        load_32(bytes, AT_ERROR) > -HS_UNKNOWN_ERROR) {
        stream_clear(stream);
        return HS_INVALID;
    }
    struct handle *handle = NULL;
    hs_error_t error =
        length > SAVED_HEADER_BYTES ? registry_find(stream->db, &handle) : HS_SUCCESS;
    stream_clear(stream);
    if (handle != NULL) {
        stream->length = load_64(bytes, AT_OFFSET);
        stream->error = -(hs_error_t)load_32(bytes, AT_ERROR);
        error = stream_take_program(stream, handle);
        error = error == HS_SUCCESS ? restore_parts(stream, bytes, length) : error;
        handle_release(handle);
    }
    if (error != HS_SUCCESS) {
        stream_clear(stream);
    }
    return error;
}

static hs_error_t copy(hs_stream_t *to, const hs_stream_t *from) {
    size_t length;
    hs_error_t error = measure(from, &length);
    char *bytes = error == HS_SUCCESS ? malloc(length) : NULL;
    if (bytes == NULL) {
        return error != HS_SUCCESS ? error : HS_NOMEM;
    }
    error = save(from, bytes, length);
    error = error == HS_SUCCESS ? restore(to, bytes, length) : error;
    free(bytes);
    return error;
}

/* Leaves NULL in place of a new stream that could not be filled. */
static hs_error_t keep_unless(hs_error_t error, hs_stream_t **stream) {
    if (error != HS_SUCCESS && *stream != NULL) {
        stream_free(*stream);
        *stream = NULL;
    }
    return error;
}

hs_error_t hs_copy_stream(hs_stream_t **to_id, const hs_stream_t *from_id) {
    if (to_id == NULL) {
        return HS_INVALID;
    }
    *to_id = NULL;
    const hs_error_t error = from_id != NULL ? stream_new(from_id->db, to_id) : HS_INVALID;
    return keep_unless(error == HS_SUCCESS ? copy(*to_id, from_id) : error, to_id);
}

hs_error_t hs_reset_and_copy_stream(hs_stream_t *to_id, const hs_stream_t *from_id,
                                    hs_scratch_t *scratch, match_event_handler onEvent,
                                    void *context) {
    if (to_id == NULL || from_id == NULL || to_id == from_id || to_id->db != from_id->db) {
        return HS_INVALID;
    }
    const hs_error_t error = stream_report_end(to_id, scratch, onEvent, context);
    return error == HS_SUCCESS ? copy(to_id, from_id) : error;
}

hs_error_t hs_compress_stream(const hs_stream_t *stream, char *buf, size_t buf_space,
                              size_t *used_space) {
    if (stream == NULL || used_space == NULL || (buf == NULL && buf_space > 0)) {
        return HS_INVALID;
    }
    const hs_error_t error = measure(stream, used_space);
    return error != HS_SUCCESS                      ? error
           : buf == NULL || buf_space < *used_space ? HS_INSUFFICIENT_SPACE
                                                    : save(stream, buf, *used_space);
}

hs_error_t hs_expand_stream(const hs_database_t *db, hs_stream_t **stream, const char *buf,
                            size_t buf_size) {
    if (stream == NULL || buf == NULL) {
        return HS_INVALID;
    }
    const hs_error_t error = hs_open_stream(db, 0, stream);
    return keep_unless(error == HS_SUCCESS ? restore(*stream, buf, buf_size) : error, stream);
}

hs_error_t hs_reset_and_expand_stream(hs_stream_t *to_stream, const char *buf, size_t buf_size,
                                      hs_scratch_t *scratch, match_event_handler onEvent,
                                      void *context) {
    if (to_stream == NULL || buf == NULL) {
        return HS_INVALID;
    }
    const hs_error_t error = stream_report_end(to_stream, scratch, onEvent, context);
    return error == HS_SUCCESS ? restore(to_stream, buf, buf_size) : error;
}
