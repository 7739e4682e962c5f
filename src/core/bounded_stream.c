/* A match may straddle two writes, so the stream holds the tail of the text in which one may have
 * begun. A write joins that tail to the start of its chunk and scans the copy, and then scans the
 * rest of the chunk where it lies. For `error`, after `an er` it holds `n er` at most.
 *
 * Most chunks end cleanly, on a byte that can be in no match. That decides every anchor before it,
 * and nothing need be held. */
#include "core/bounded_stream.h"

#include "base/ascii.h"

/* A scan reads about the longest pattern's length beyond its anchors. Where that is large, small
 * writes are gathered, so that time stays linear in the text. That delays their matches, which a
 * stream without starts does only for patterns that are far longer than any rule's. */
enum {
    MOST_REACH_SCANNED_AT_ONCE = 256,
    MOST_PROMPT_REACH = 16 << 10,
    USUALLY_GATHERED = 64,
    MOST_SCANS_PER_REACH = 64,
    JOINED_ON_STACK = 1024,
};

/* Ruling out starts among the held bytes takes a bounded time, whatever the patterns. */
enum { MOST_TRIED_STARTS = 1024, MOST_COMPARED_PATTERNS = 256, MOST_COMPARED_BYTES = 64 };

_Static_assert(sizeof(struct trawl_stream) + USUALLY_GATHERED + 2 < 256,
               "a stream for literals takes under 256 bytes and the longest pattern");

/* The text is not empty. What lay before it was dropped because no match holds it. */
static inline bool ends_cleanly(const trawl_stream *stream, const uint8_t *text, size_t length) {
    return !may_be_in_match(stream->matcher, text[excess(length, 2)], text[length - 1]);
}

static bool agrees_so_far(struct pattern pattern, const uint8_t *text, size_t length) {
    const bool is_caseless = (pattern.flags & TRAWL_CASELESS) != 0;
    for (size_t i = 0; i < min_size(pattern.length, length); i++) {
        if (pattern.bytes[i] != (is_caseless ? to_lower(text[i]) : text[i])) {
            return false;
        }
    }
    return true;
}

/* False only if no pattern of at least this length agrees with the text, as far as both go. */
static bool may_start_match(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                            size_t least_length) {
    const struct patterns *patterns = &matcher->patterns;
    for (size_t i = 0; i < min_size(least_length, length); i++) {
        if (!may_be_in_match(matcher, text[excess(i, 1)], text[i])) {
            return false;
        }
    }
    bool may = patterns->count > MOST_COMPARED_PATTERNS;
    for (size_t id = 0; id < patterns->count && !may; id++) {
        const struct pattern pattern = pattern_at(patterns, id);
        may = pattern.length >= least_length && agrees_so_far(pattern, text, length);
    }
    return may;
}

/* The first position from `at` on where a match may start, or the text's length. With
 * `must_reach_end`, only a match that would reach or pass the text's end counts. */
static NEVER_INLINE size_t first_possible_start(const trawl_matcher *matcher, const uint8_t *text,
                                                size_t length, size_t at, bool must_reach_end) {
    const size_t end = min_size(at + MOST_TRIED_STARTS, length);
    while (at < end &&
           !may_start_match(matcher, text + at, min_size(length - at, MOST_COMPARED_BYTES),
                            must_reach_end ? length - at : matcher->patterns.shortest)) {
        at++;
    }
    return min_size(at, length);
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
    } else if (text[length - 1] == '\n' && anchors_at_start(stream->search.goal)) {
        /* After a whole line, the caller may be waiting for its matches. */
        to = first_possible_start(stream->matcher, text, length,
                                  max_size(to, stream->search.position), true);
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

static inline size_t reach_of(const trawl_stream *stream) {
    return (size_t)stream->before + stream->after;
}

static inline size_t most_gathered(const trawl_stream *stream) {
    return max_size(USUALLY_GATHERED, reach_of(stream) / MOST_SCANS_PER_REACH);
}

static NEVER_INLINE bool make_room(trawl_stream *stream, size_t capacity) {
    uint8_t *held = heap_allocate(stream->matcher->for_callers, capacity);
    if (held == NULL) {
        return false;
    }
    if (stream->held != NULL) {
        memcpy(held, stream->held, stream->held_length);
        heap_release(stream->matcher->for_callers, stream->held, stream->held_capacity);
    }
    stream->held = held;
    stream->held_capacity = (uint32_t)capacity;
    return true;
}

/* Holds what is still needed of a text that was just scanned, which is less than the reach. */
static inline trawl_status hold_tail(trawl_stream *stream, const uint8_t *text, size_t length) {
    const size_t spent = spent_bytes(stream, text, length);
    pass_over(&stream->search, spent);
    if (spent < length) {
        if (stream->held == NULL && !make_room(stream, reach_of(stream) + USUALLY_GATHERED)) {
            return TRAWL_ERROR_MEMORY;
        }
        memmove(stream->held, text + spent, length - spent);
    }
    stream->held_length = (uint32_t)(length - spent);
    return TRAWL_OK;
}

/* `joined` has room for the held bytes and for these, and may be where the first are. */
static trawl_status scan_joined(trawl_stream *stream, uint8_t *joined, const uint8_t *chunk,
                                size_t length, bool is_whole_chunk) {
    const size_t held_length = stream->held_length;
    if (joined != stream->held) {
        memcpy(joined, stream->held, held_length);
    }
    memcpy(joined + held_length, chunk, length);
    const trawl_status status = scan_decided(stream, joined, held_length + length);
    if (status != TRAWL_OK || is_whole_chunk) {
        return status == TRAWL_OK ? hold_tail(stream, joined, held_length + length) : status;
    }
    pass_over(&stream->search, held_length);
    stream->held_length = 0;
    return TRAWL_OK;
}

static NEVER_INLINE trawl_status scan_long_joined(trawl_stream *stream, const uint8_t *chunk,
                                                  size_t length, bool is_whole_chunk) {
    struct pool_item *item = pool_borrow(stream->matcher->join_buffers);
    if (item == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    if (item->contents == NULL) {
        item->contents =
            arena_allocate(&item->arena, 2 * reach_of(stream) + most_gathered(stream), 1);
    }
    const trawl_status status =
        item->contents != NULL ? scan_joined(stream, item->contents, chunk, length, is_whole_chunk)
                               : TRAWL_ERROR_MEMORY;
    pool_return(item);
    return status;
}

static bool is_worth_gathering(const trawl_stream *stream, const uint8_t *chunk, size_t length) {
    const uint8_t last_two[] = {
        length > 1 ? chunk[length - 2] : stream->held[stream->held_length - 1], chunk[length - 1]};
    return reach_of(stream) > (stream->search.need == NEED_ENDS ? MOST_PROMPT_REACH
                                                                : MOST_REACH_SCANNED_AT_ONCE) &&
           excess(stream->held_length + length + 1, stream->search.position + stream->after) <
               most_gathered(stream) &&
           !ends_cleanly(stream, last_two, 2);
}

static trawl_status write_joined(trawl_stream *stream, const uint8_t *chunk, size_t length,
                                 bool is_whole_chunk) {
    const size_t total = stream->held_length + length;
    if (is_whole_chunk && is_worth_gathering(stream, chunk, length)) {
        if (total > stream->held_capacity &&
            !make_room(stream, reach_of(stream) + most_gathered(stream))) {
            return TRAWL_ERROR_MEMORY;
        }
        memcpy(stream->held + stream->held_length, chunk, length);
        stream->held_length = (uint32_t)total;
        return TRAWL_OK;
    }
    uint8_t on_stack[JOINED_ON_STACK];
    return total > max_size(stream->held_capacity, sizeof on_stack)
               ? scan_long_joined(stream, chunk, length, is_whole_chunk)
               : scan_joined(stream, total <= stream->held_capacity ? stream->held : on_stack,
                             chunk, length, is_whole_chunk);
}

trawl_status bounded_stream_write(trawl_stream *stream, const uint8_t *chunk, size_t length) {
    trawl_status status = TRAWL_OK;
    const size_t reach = reach_of(stream);
    const bool has_tail = stream->held_length > 0;
    if (has_tail) {
        status = write_joined(stream, chunk, min_size(length, reach), length <= reach);
    }
    if (status == TRAWL_OK && (!has_tail || length > reach)) {
        status = scan_decided(stream, chunk, length);
        status = status == TRAWL_OK ? hold_tail(stream, chunk, length) : status;
    }
    const bool is_over = min_size(stream->held_length, stream->matcher->patterns.longest) >
                         stream->matcher->stream_limit;
    return status == TRAWL_OK && is_over ? TRAWL_ERROR_LIMIT : status;
}

trawl_status bounded_stream_finish(trawl_stream *stream) {
    return scan_to(stream, stream->held != NULL ? stream->held : (const uint8_t *)"",
                   stream->held_length, (size_t)stream->held_length + 1);
}

uint64_t bounded_stream_decided(const trawl_stream *stream) {
    const struct search *search = &stream->search;
    const size_t from = anchors_at_start(search->goal)
                            ? max_size(search->position, search->resume)
                            : excess(search->position, stream->matcher->patterns.longest);
    return search->base +
           first_possible_start(stream->matcher, stream->held, stream->held_length, from, false);
}

void bounded_stream_transfer(trawl_stream *stream, struct transfer *transfer) {
    const size_t usual = reach_of(stream) + USUALLY_GATHERED;
    const size_t most = reach_of(stream) + most_gathered(stream);
    size_t length = stream->held_length;
    transfer_size(transfer, &length, most);
    if (transfer->is_restoring && length > 0 &&
        transfer_require(transfer, make_room(stream, length <= usual ? usual : most),
                         TRAWL_ERROR_MEMORY)) {
        stream->held_length = (uint32_t)length;
    }
    transfer_bytes(transfer, stream->held, stream->held_length);
}
