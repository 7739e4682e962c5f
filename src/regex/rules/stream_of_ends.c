/* A stream of ends without starts. It keeps the threads that are alive, and enough of the text for
 * a window that a later hit opens. Neither grows with the text. */
#include "regex/rules/carry.h"
#include "regex/rules/early_ends.h"
#include "regex/rules/ends.h"

/* A chunk is copied after the history in pieces that stay in the cache. */
enum { JOINED_PIECE = 32 << 10 };

struct rule_stream {
    struct buffer threads; /* a packed carry */
    size_t history_length;
    size_t unread; /* of its last bytes, whose meaning depends on what follows */
    uint8_t history[];
};

/* Beside the set's history: what is unread, and the character that a look may ask about. */
enum { EXTRA_BYTES = 2 * LONGEST_CHARACTER };

/* NULL when out of memory. */
static struct rule_stream *carried_stream(const struct rule_set *set, struct carry *carry) {
    if (carry->state == NULL) {
        carry->state = arena_allocate(carry->arena, 1,
                                      sizeof(struct rule_stream) + set->history + EXTRA_BYTES);
    }
    return carry->state;
}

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
    stream->history_length = kept;
    stream->unread = excess(length, to);
    return report_ends(scan, (struct span){from, to}, offset - held, search);
}

/* The scan has the text up to the offset `written`. */
static trawl_status report_early(struct rule_scan *scan, const struct rule_stream *stream,
                                 uint64_t written, struct early *early) {
    const size_t length = scan->view.length;
    const trawl_status status =
        list_early_ends(scan, 0, length - stream->unread, written - length, early);
    return status == TRAWL_OK ? early_report(early, written - stream->unread) : status;
}

trawl_status rules_write_ends(const struct engine *engine, struct search *search,
                              struct carry *carry) {
    const struct rule_set *set = (const struct rule_set *)engine;
    struct rule_stream *stream = carried_stream(set, carry);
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
    if (status == TRAWL_OK && carry->early != NULL) {
        status = report_early(scan, stream, search->base + search->length, carry->early);
    }
    if (status == TRAWL_OK && !carry_pack(&scan->carry, &stream->threads, carry->arena)) {
        status = TRAWL_ERROR_MEMORY;
    }
    return rule_scan_return(scan, status);
}

void rules_transfer_ends(const struct engine *engine, struct carry *carry,
                         struct transfer *transfer) {
    const struct rule_set *set = (const struct rule_set *)engine;
    if (!transfer_presence(transfer, carry->state) ||
        !transfer_require(transfer, carried_stream(set, carry) != NULL, TRAWL_ERROR_MEMORY)) {
        return;
    }
    struct rule_stream *stream = carry->state;
    transfer_buffer(transfer, &stream->threads, carry->arena);
    transfer_size(transfer, &stream->history_length, set->history + EXTRA_BYTES);
    transfer_size(transfer, &stream->unread, stream->history_length);
    transfer_bytes(transfer, stream->history, stream->history_length);
}
