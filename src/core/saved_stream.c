/* Saving a stream and restoring it. The bytes are its status, then its state unless it has stopped
 * or failed, and last a checksum that also stands for the matcher. Nothing is read from them until
 * that agrees. */
#include "core/bounded_stream.h"
#include "core/fingerprint.h"

static void transfer_search(struct transfer *transfer, struct search *search, size_t held_length) {
    transfer_number(transfer, &search->base);
    transfer_size(transfer, &search->position, held_length + 1);
    transfer_size(transfer, &search->resume, SIZE_MAX);
    transfer_flag(transfer, &search->follows_match);
}

static void transfer_carried(struct transfer *transfer, trawl_stream *stream) {
    const struct engine *engine = stream->matcher->engine;
    struct stream_extras *extras = stream->extras;
    struct search search = stream->search;
    struct buffer held = extras->held;
    const size_t spent = extras->carry.needed_from;
    if (spent > 0) {
        pass_over(&search, spent);
        held = (struct buffer){.data = (uint8_t *)held.data + spent, .length = held.length - spent};
    }
    transfer_buffer(transfer, &held, &extras->arena);
    transfer_search(transfer, &search, held.length);
    if (transfer->is_restoring) {
        stream->search = search;
        extras->held = held;
    }
    transfer_number(transfer, &extras->decided);
    transfer_number(transfer, &extras->carry.undecided_from);
    early_transfer(&extras->early, transfer);
    engine->transfer(engine, &extras->carry, transfer);
}

static void transfer_stream(struct transfer *transfer, trawl_stream *stream) {
    size_t status = (size_t)(TRAWL_STOPPED - stream->status);
    transfer_size(transfer, &status, TRAWL_STOPPED - TRAWL_ERROR_SYNTAX);
    if (transfer->is_restoring) {
        stream->status = (trawl_status)(TRAWL_STOPPED - (int)status);
    }
    if (stream->status != TRAWL_OK) {
        return;
    }
    if (is_carried(stream)) {
        transfer_carried(transfer, stream);
    } else {
        bounded_stream_transfer(stream, transfer);
        transfer_search(transfer, &stream->search, stream->held_length);
    }
    if (is_verified(stream)) {
        verifier_transfer(&stream->extras->verifier, transfer);
    }
}

trawl_status trawl_stream_save(const trawl_stream *stream, void *bytes, size_t capacity,
                               size_t *length) {
    if (length != NULL) {
        *length = 0;
    }
    if (stream == NULL || length == NULL) {
        return TRAWL_ERROR_ARGUMENT;
    }
    struct transfer transfer = {.out = bytes, .length = bytes != NULL ? capacity : 0};
    trawl_stream copy = *stream;
    transfer_stream(&transfer, &copy);
    *length = transfer.at + sizeof(uint64_t);
    if (capacity < *length || bytes == NULL) {
        return capacity < *length ? TRAWL_ERROR_LIMIT : TRAWL_ERROR_ARGUMENT;
    }
    const uint64_t checksum = checksum_for(stream->matcher, bytes, transfer.at);
    memcpy(transfer.out + transfer.at, &checksum, sizeof checksum);
    return TRAWL_OK;
}

static bool is_intact(const trawl_matcher *matcher, const uint8_t *bytes, size_t length) {
    if (length < sizeof(uint64_t)) {
        return false;
    }
    const uint64_t checksum = checksum_for(matcher, bytes, length - sizeof checksum);
    return memcmp(bytes + length - sizeof checksum, &checksum, sizeof checksum) == 0;
}

trawl_status trawl_stream_restore(const trawl_matcher *matcher, const void *bytes, size_t length,
                                  trawl_on_match on_match, void *user, trawl_stream **out) {
    if (out != NULL) {
        *out = NULL;
    }
    if (matcher == NULL || bytes == NULL || out == NULL || !is_intact(matcher, bytes, length)) {
        return TRAWL_ERROR_ARGUMENT;
    }
    trawl_stream *stream = NULL;
    const trawl_status status = trawl_stream_open(matcher, on_match, user, &stream);
    if (status != TRAWL_OK) {
        return status;
    }
    struct transfer transfer = {
        .is_restoring = true, .in = bytes, .length = length - sizeof(uint64_t)};
    transfer_stream(&transfer, stream);
    if (!transfer_require(&transfer, transfer.at == transfer.length, TRAWL_ERROR_ARGUMENT)) {
        stream->status = transfer.status; /* so that closing reports nothing */
        return trawl_stream_close(stream);
    }
    *out = stream;
    return TRAWL_OK;
}
