/* A stream of ends without starts. It keeps the threads that are alive, and enough of the text for
 * a window that a later hit opens. Neither grows with the text. */
#include "regex/rules/carry.h"
#include "regex/rules/ends.h"

/* A chunk is copied after the history in pieces that stay in the cache. */
enum { JOINED_PIECE = 32 << 10 };

struct rule_stream {
    struct buffer threads; /* a packed carry */
    uint32_t history_length;
    uint32_t unread; /* of its last bytes, whose meaning depends on what follows */
    uint8_t history[];
};

/* Beside the set's history: what is unread, and the character that a look may ask about. */
enum { EXTRA_BYTES = 2 * LONGEST_CHARACTER };

/* `offset` is that of the piece in the stream. */
static trawl_status take_piece(struct rule_scan *scan, struct rule_stream *stream,
                               struct text piece, uint64_t offset, struct search *search) {
    const size_t held = stream->history_length;
    const size_t length = held + piece.length;
    if (!buffer_reserve(&scan->joined, scan->arena, length + 1)) {
        return TRAWL_ERROR_MEMORY;
    }
    uint8_t *text = memcpy(scan->joined.data, stream->history, held);
    memcpy(text + held, piece.bytes, piece.length);
    for (size_t at = 0; at < piece.length; at += WIDEST_VECTOR) {
        prefetch_ahead(piece.bytes + at); /* as the kernels would, had they not been given a copy */
    }
    scan->view.text = text;
    scan->view.length = length;
    const size_t from = held - stream->unread;
    const size_t to = scan->is_partial ? settled_length(scan->set, text_of(scan)) : length + 1;
    const size_t kept = min_size(length, scan->set->history + EXTRA_BYTES);
    memcpy(stream->history, text + length - kept, kept);
    stream->history_length = (uint32_t)kept;
    stream->unread = (uint32_t)excess(length, to);
    return report_ends(scan, (struct span){from, to}, offset - held, search);
}

trawl_status rules_write_ends(const struct engine *engine, struct search *search,
                              struct carry *carry) {
    const struct rule_set *set = (const struct rule_set *)engine;
    if (carry->state == NULL) {
        carry->state = arena_allocate(carry->arena, 1,
                                      sizeof(struct rule_stream) + set->history + EXTRA_BYTES);
    }
    struct rule_stream *stream = carry->state;
    struct rule_scan *scan = stream != NULL ? rule_scan_borrow(set, NULL) : NULL;
    if (scan == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    scan->is_partial = !carry->is_last;
    trawl_status status =
        carry_unpack(&stream->threads, &scan->carry, scan->arena) ? TRAWL_OK : TRAWL_ERROR_MEMORY;
    for (size_t at = 0; status == TRAWL_OK && (at == 0 || at < search->length);
         at += JOINED_PIECE) {
        const struct text piece = {search->text + at, min_size(search->length - at, JOINED_PIECE)};
        status = take_piece(scan, stream, piece, search->base + at, search);
    }
    if (status == TRAWL_OK && !carry_pack(&scan->carry, &stream->threads, carry->arena)) {
        status = TRAWL_ERROR_MEMORY;
    }
    return rule_scan_return(scan, status);
}
