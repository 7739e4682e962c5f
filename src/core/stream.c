/* A stream holds the tail of the text that undecided anchors still need. A write scans the seam,
 * which is that tail with the start of the chunk, and then the rest of the chunk where it lies.
 *
 * Most chunks end cleanly, on a byte that can be in no match. That decides every anchor before it,
 * and nothing need be held.
 *
 * An engine whose matches have no bounded length carries its own state, and says what to hold. */
#include "core/verify.h"

/* A scan reads about the longest pattern's length beyond its anchors. Where that is large, small
 * writes are gathered, so that time stays linear in the text. */
enum { MOST_REACH_SCANNED_AT_ONCE = 256, SCANS_PER_REACH = 16, CARRIED_PIECE = 32 << 10 };

struct trawl_stream {
    const trawl_matcher *matcher;
    struct search search; /* `base` is the offset of the held bytes, or else of the next chunk */
    struct buffer held;
    size_t before, after; /* the bytes on each side of an anchor that decide it */
    struct carry carry;
    trawl_status status;
    struct verifier *verifier;
    struct arena arena; /* owns the stream too */
};

trawl_status trawl_stream_open(const trawl_matcher *matcher, trawl_on_match on_match, void *user,
                               trawl_stream **out) {
    if (out != NULL) {
        *out = NULL;
    }
    if (matcher == NULL || on_match == NULL || out == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    struct arena arena = {0};
    trawl_stream *stream = arena_allocate(&arena, 1, sizeof *stream);
    if (stream == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    stream->arena = arena;
    stream->matcher = matcher;
    stream->carry.arena = &stream->arena;
    stream->before = stream->after = (matcher->patterns.any_flags & BOUNDARY_FLAGS) != 0;
    *(anchors_at_start(matcher->goal) ? &stream->after : &stream->before) +=
        matcher->patterns.longest;
    if (matcher->reference != NULL) {
        stream->verifier = arena_allocate(&stream->arena, 1, sizeof *stream->verifier);
        if (stream->verifier == NULL ||
            verifier_open(stream->verifier, matcher, matcher->goal, on_match, user) != TRAWL_OK) {
            stream->status = TRAWL_ERROR_MEMORY;
            return trawl_stream_close(stream);
        }
        on_match = verifier_on_match;
        user = stream->verifier;
    }
    search_begin(&stream->search, matcher->goal, NULL, 0, on_match, user);
    *out = stream;
    return TRAWL_OK;
}

/* The text is not empty. What lay before it was dropped because no match holds it. */
static inline bool ends_cleanly(const trawl_stream *stream, const uint8_t *text, size_t length) {
    return !may_be_in_match(stream->matcher, text[excess(length, 2)], text[length - 1]);
}

static inline trawl_status scan_to(trawl_stream *stream, const uint8_t *text, size_t length,
                                   size_t to) {
    stream->search.text = text;
    stream->search.length = length;
    return stream->search.position < to ? engine_scan(stream->matcher->engine, &stream->search, to)
                                        : TRAWL_OK;
}

/* Scans the anchors that no later byte can affect. The text is not empty. */
static inline trawl_status scan_decided(trawl_stream *stream, const uint8_t *text, size_t length) {
    size_t to = excess(length + 1, stream->after);
    if (ends_cleanly(stream, text, length)) {
        to = max_size(to, length);
    }
    return scan_to(stream, text, length, to);
}

/* How many bytes from the start of a text that was just scanned are needed no more. */
static inline size_t spent_bytes(const trawl_stream *stream, const uint8_t *text, size_t length) {
    if (ends_cleanly(stream, text, length)) {
        bool is_needed =
            (stream->matcher->patterns.any_flags & BOUNDARY_FLAGS) && text[length - 1] != '\n';
        return length - is_needed;
    }
    return min_size(excess(stream->search.position, stream->before), length);
}

static inline void pass_over(struct search *search, size_t bytes) {
    search->base += bytes;
    search->position -= bytes;
    search->follows_match &= search->resume >= bytes;
    search->resume = excess(search->resume, bytes);
}

static trawl_status write_seam(trawl_stream *stream, const uint8_t *chunk, size_t length,
                               bool is_whole_chunk) {
    struct buffer *held = &stream->held;
    const size_t reach = stream->before + stream->after;
    if (!buffer_append(held, &stream->arena, chunk, length)) {
        return TRAWL_ERROR_MEMORY;
    }
    size_t fresh = excess(held->length + 1, stream->search.position + stream->after);
    if (is_whole_chunk && reach > MOST_REACH_SCANNED_AT_ONCE && fresh < reach / SCANS_PER_REACH &&
        !ends_cleanly(stream, held->data, held->length)) {
        return TRAWL_OK;
    }
    trawl_status status = scan_decided(stream, held->data, held->length);
    if (status == TRAWL_OK) {
        size_t spent =
            is_whole_chunk ? spent_bytes(stream, held->data, held->length) : held->length - length;
        pass_over(&stream->search, spent);
        buffer_drop_front(held, is_whole_chunk ? spent : held->length);
    }
    return status;
}

static trawl_status write_in_place(trawl_stream *stream, const uint8_t *chunk, size_t length) {
    trawl_status status = scan_decided(stream, chunk, length);
    if (status != TRAWL_OK) {
        return status;
    }
    size_t spent = spent_bytes(stream, chunk, length);
    pass_over(&stream->search, spent);
    return spent == length ||
                   buffer_append(&stream->held, &stream->arena, chunk + spent, length - spent)
               ? TRAWL_OK
               : TRAWL_ERROR_MEMORY;
}

static trawl_status write_chunk(trawl_stream *stream, const uint8_t *chunk, size_t length) {
    trawl_status status = TRAWL_OK;
    const size_t reach = stream->before + stream->after;
    const bool has_seam = stream->held.length > 0;
    if (has_seam) {
        status = write_seam(stream, chunk, min_size(length, reach), length <= reach);
    }
    if (status == TRAWL_OK && (!has_seam || length > reach)) {
        status = write_in_place(stream, chunk, length);
    }
    bool is_over = min_size(stream->held.length, stream->matcher->patterns.longest) >
                   stream->matcher->stream_limit;
    return status == TRAWL_OK && is_over ? TRAWL_ERROR_LIMIT : status;
}

static trawl_status carry_on(trawl_stream *stream) {
    const struct engine *engine = stream->matcher->engine;
    struct search *search = &stream->search;
    search->text = stream->held.length > 0 ? stream->held.data : (const void *)"";
    search->length = stream->held.length;
    trawl_status status = engine->write(engine, search, &stream->carry);
    if (status != TRAWL_OK || stream->carry.is_last) {
        return status;
    }
    if (search->base + search->length - stream->carry.undecided_from >
        stream->matcher->stream_limit) {
        return TRAWL_ERROR_LIMIT;
    }
    /* Moving what is needed waits until that costs no more than what is dropped. */
    if (stream->carry.needed_from >= search->length / 2) {
        pass_over(search, stream->carry.needed_from);
        buffer_drop_front(&stream->held, stream->carry.needed_from);
    }
    return TRAWL_OK;
}

static trawl_status write_carried(trawl_stream *stream, const uint8_t *chunk, size_t length) {
    trawl_status status = TRAWL_OK;
    for (size_t at = 0; at < length && status == TRAWL_OK; at += CARRIED_PIECE) {
        status = buffer_append(&stream->held, &stream->arena, chunk + at,
                               min_size(length - at, CARRIED_PIECE))
                     ? carry_on(stream)
                     : TRAWL_ERROR_MEMORY;
    }
    return status;
}

trawl_status trawl_stream_write(trawl_stream *stream, const void *chunk, size_t length) {
    if (stream == NULL || (chunk == NULL && length > 0)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (stream->status != TRAWL_OK || length == 0) {
        return stream->status;
    }
    if (stream->verifier != NULL) {
        stream->status = reference_write(stream->verifier->reference, chunk, length);
    }
    if (stream->status == TRAWL_OK) {
        stream->status = stream->matcher->engine->write != NULL
                             ? write_carried(stream, chunk, length)
                             : write_chunk(stream, chunk, length);
    }
    if (stream->verifier != NULL) {
        stream->status = verifier_status(stream->verifier, stream->status);
    }
    return stream->status;
}

trawl_status trawl_stream_close(trawl_stream *stream) {
    if (stream == NULL) {
        return TRAWL_OK;
    }
    trawl_status status = stream->status;
    if (status == TRAWL_OK && stream->verifier != NULL) {
        status = reference_finish(stream->verifier->reference);
        stream->verifier->reference_is_done = true;
    }
    if (status == TRAWL_OK) {
        stream->carry.is_last = true;
        status =
            stream->matcher->engine->write != NULL
                ? carry_on(stream)
                : scan_to(stream, stream->held.data, stream->held.length, stream->held.length + 1);
    }
    if (stream->verifier != NULL) {
        status = verifier_close(stream->verifier, status);
    }
    arena_free(&stream->arena);
    return status;
}
