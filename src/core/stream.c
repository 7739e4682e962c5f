/* Opening, writing to and closing a stream. An engine whose matches have no bounded length carries
 * its own state, and says what text to hold. The others go through bounded_stream.c. */
#include "core/bounded_stream.h"

enum { CARRIED_PIECE = 32 << 10, FREE_UNDECIDED_BYTES = 256 /* however low the limit is */ };

static bool reports_early(const trawl_stream *stream) {
    return is_carried(stream) && stream->matcher->goal == GOAL_ALL;
}

/* An engine's matches pass the verifier first, and so reach it in the reference's order. */
static trawl_status begin_text(trawl_stream *stream, trawl_on_match on_match, void *user) {
    const trawl_matcher *matcher = stream->matcher;
    struct stream_extras *extras = stream->extras;
    stream->held_length = 0;
    stream->status = TRAWL_OK;
    if (extras != NULL) {
        *extras = (struct stream_extras){
            .arena.heap = matcher->for_callers,
            .carry = {.arena = &extras->arena, .most_undecided = matcher->stream_limit}};
    }
    if (extras != NULL && reports_early(stream)) {
        extras->early = (struct early){.on_match = on_match,
                                       .user = user,
                                       .arena = &extras->arena,
                                       .keeps_order = matcher->scan_need != NEED_ENDS};
        on_match = early_on_match;
        user = extras->carry.early = &extras->early;
    }
    if (extras != NULL && is_verified(stream)) {
        stream->status = verifier_open(&extras->verifier, matcher, matcher->goal, on_match, user);
        on_match = verifier_on_match;
        user = &extras->verifier;
    }
    search_begin(&stream->search, matcher->goal, NULL, 0, on_match, user);
    stream->search.need = (uint8_t)matcher->scan_need;
    return stream->status;
}

trawl_status trawl_stream_open(const trawl_matcher *matcher, trawl_on_match on_match, void *user,
                               trawl_stream **out) {
    if (out != NULL) {
        *out = NULL;
    }
    if (matcher == NULL || on_match == NULL || out == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    if (matcher->regex != NULL && matcher->regex->is_irregular) {
        return TRAWL_ERROR_UNSUPPORTED;
    }
    trawl_stream *stream = heap_allocate(matcher->for_callers, sizeof *stream);
    if (stream == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    stream->matcher = matcher;
    stream->before = stream->after = (matcher->patterns.any_flags & BOUNDARY_FLAGS) != 0;
    *(anchors_at_start(matcher->goal) ? &stream->after : &stream->before) +=
        (uint32_t)matcher->patterns.longest;
    if (is_verified(stream) || is_carried(stream)) {
        stream->extras = heap_allocate(matcher->for_callers, sizeof *stream->extras);
        if (stream->extras == NULL) {
            heap_release(matcher->for_callers, stream, sizeof *stream);
            return TRAWL_ERROR_MEMORY;
        }
    }
    if (begin_text(stream, on_match, user) != TRAWL_OK) {
        return trawl_stream_close(stream);
    }
    *out = stream;
    return TRAWL_OK;
}

static trawl_status carry_on(trawl_stream *stream) {
    const struct engine *engine = stream->matcher->engine;
    struct search *search = &stream->search;
    struct buffer *held = &stream->extras->held;
    struct carry *carry = &stream->extras->carry;
    search->text = held->length > 0 ? held->data : (const void *)"";
    search->length = held->length;
    trawl_status status = engine->write(engine, search, carry);
    if (status != TRAWL_OK || carry->is_last) {
        return status;
    }
    const uint64_t limit = carry->most_undecided;
    if (search->base + search->length - carry->undecided_from > limit ||
        excess(carry->undecided_bytes, FREE_UNDECIDED_BYTES) > limit) {
        return TRAWL_ERROR_LIMIT;
    }
    /* Moving what is needed waits until that costs no more than what is dropped. */
    if (carry->needed_from >= search->length / 2) {
        pass_over(search, carry->needed_from);
        buffer_drop_front(held, carry->needed_from);
        carry->needed_from = 0;
    }
    return TRAWL_OK;
}

static trawl_status write_carried(trawl_stream *stream, const uint8_t *chunk, size_t length) {
    const struct engine *engine = stream->matcher->engine;
    trawl_status status = TRAWL_OK;
    if (engine->keeps_own_text) {
        stream->search.text = chunk;
        stream->search.length = length;
        status = engine->write(engine, &stream->search, &stream->extras->carry);
        stream->search.base += length;
        return status;
    }
    for (size_t at = 0; at < length && status == TRAWL_OK; at += CARRIED_PIECE) {
        status = buffer_append(&stream->extras->held, &stream->extras->arena, chunk + at,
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
    if (stream->extras == NULL) {
        return stream->status = bounded_stream_write(stream, chunk, length);
    }
    struct verifier *verifier = &stream->extras->verifier;
    trawl_status status =
        is_verified(stream) ? reference_write(verifier->reference, chunk, length) : TRAWL_OK;
    if (status == TRAWL_OK) {
        status = (is_carried(stream) ? write_carried : bounded_stream_write)(stream, chunk, length);
    }
    return stream->status = verifier_status(verifier, status);
}

static uint64_t carried_decided(const trawl_stream *stream) {
    const struct engine *engine = stream->matcher->engine;
    struct stream_extras *extras = stream->extras;
    struct search search = stream->search;
    search.text = text_or_empty(extras->held.data);
    search.length = extras->held.length;
    const uint64_t decided = engine->decided != NULL && extras->carry.state != NULL
                                 ? engine->decided(engine, &search, &extras->carry)
                                 : extras->carry.undecided_from;
    return extras->decided = decided > extras->decided ? decided : extras->decided;
}

uint64_t trawl_stream_decided(const trawl_stream *stream) {
    if (stream == NULL) {
        return 0;
    }
    if (stream->status != TRAWL_OK) {
        return TRAWL_UNSET;
    }
    return is_carried(stream) ? carried_decided(stream) : bounded_stream_decided(stream);
}

static trawl_status end_text(trawl_stream *stream) {
    struct stream_extras *extras = stream->extras;
    trawl_status status = stream->status;
    if (extras == NULL) {
        return status == TRAWL_OK ? bounded_stream_finish(stream) : status;
    }
    if (status == TRAWL_OK && is_verified(stream)) {
        status = reference_finish(extras->verifier.reference);
        extras->verifier.reference_is_done = true;
    }
    if (status == TRAWL_OK) {
        extras->carry.is_last = true;
        extras->carry.early = NULL;
        status = is_carried(stream) ? carry_on(stream) : bounded_stream_finish(stream);
    }
    if (status == TRAWL_OK && is_verified(stream) && extras->early.unconfirmed > 0) {
        status = note_difference(stream->matcher, "a match at the end of a write", "none");
    }
    arena_free(&extras->arena);
    return is_verified(stream) ? verifier_close(&extras->verifier, status) : status;
}

trawl_status trawl_stream_reset(trawl_stream *stream) {
    if (stream == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    const trawl_status status = end_text(stream);
    const struct stream_extras *extras = stream->extras;
    const trawl_status next =
        extras != NULL && reports_early(stream)
            ? begin_text(stream, extras->early.on_match, extras->early.user)
        : extras != NULL && is_verified(stream)
            ? begin_text(stream, extras->verifier.on_match, extras->verifier.user)
            : begin_text(stream, stream->search.on_match, stream->search.user);
    return next != TRAWL_OK ? next : status;
}

size_t trawl_stream_memory(const trawl_stream *stream) {
    if (stream == NULL) {
        return 0;
    }
    const struct stream_extras *extras = stream->extras;
    return sizeof *stream + stream->held_capacity +
           (extras != NULL ? sizeof *extras + extras->arena.bytes + extras->verifier.arena.bytes
                           : 0);
}

trawl_status trawl_stream_close(trawl_stream *stream) {
    if (stream == NULL) {
        return TRAWL_OK;
    }
    const trawl_status status = end_text(stream);
    struct heap *heap = stream->matcher->for_callers;
    heap_release(heap, stream->extras, sizeof *stream->extras);
    heap_release(heap, stream->held, stream->held_capacity);
    heap_release(heap, stream, sizeof *stream);
    return status;
}
