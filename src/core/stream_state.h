/* What a stream holds. One for literals is this, and the bytes that it must see again. */
#ifndef TRAWL_CORE_STREAM_STATE_H
#define TRAWL_CORE_STREAM_STATE_H

#include "core/verify.h"

/* For verify mode, and for an engine that carries its own state. */
struct stream_extras {
    struct arena arena;
    struct buffer held;
    struct carry carry;
    struct early early;
    uint64_t decided; /* the most that trawl_stream_decided has said */
    struct verifier verifier;
};

struct trawl_stream {
    const trawl_matcher *matcher;
    struct search search; /* `base` is the offset of the held bytes, or else of the next chunk */
    uint8_t *held;
    uint32_t held_length, held_capacity;
    uint32_t before, after; /* the bytes on each side of an anchor that decide it */
    trawl_status status;
    struct stream_extras *extras; /* or NULL */
};

static inline bool is_verified(const trawl_stream *stream) {
    return stream->matcher->reference != NULL;
}

static inline bool is_carried(const trawl_stream *stream) {
    return stream->matcher->engine->write != NULL;
}

/* Moves the search's offsets past bytes that are dropped. */
static inline void pass_over(struct search *search, size_t bytes) {
    search->base += bytes;
    search->position -= bytes;
    search->follows_match &= search->resume >= bytes;
    search->resume = excess(search->resume, bytes);
}

#endif
