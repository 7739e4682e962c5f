/* Moves a stream's state to bytes, or back. Each part of the state has one function that lists its
 * fields, and that serves both ways, so saving and restoring cannot drift apart. Saving writes to
 * no field.
 *
 * A number takes seven bits to a byte, whatever the machine's words are. After a failure the calls
 * change nothing, so a caller checks the status once. */
#ifndef TRAWL_BASE_TRANSFER_H
#define TRAWL_BASE_TRANSFER_H

#include "base/buffer.h"

struct transfer {
    bool is_restoring;
    const uint8_t *in;
    uint8_t *out;
    size_t length; /* of the one of those that is used */
    size_t at;     /* saving counts on past the length */
    trawl_status status;
};

/* Keeps the first failure. Returns whether there has been none. */
static inline bool transfer_require(struct transfer *transfer, bool holds, trawl_status failure) {
    transfer->status = holds || transfer->status != TRAWL_OK ? transfer->status : failure;
    return holds && transfer->status == TRAWL_OK;
}

void transfer_bytes(struct transfer *transfer, void *bytes, size_t length);
void transfer_number(struct transfer *transfer, uint64_t *number);
void transfer_word(struct transfer *transfer, uint32_t *word);
void transfer_flag(struct transfer *transfer, bool *flag);
void transfer_size(struct transfer *transfer, size_t *size, size_t most);

/* A number that is often TRAWL_UNSET. */
void transfer_offset(struct transfer *transfer, uint64_t *offset);

void transfer_match(struct transfer *transfer, trawl_match *match);

/* Whether there is a state, in which case the caller goes on to transfer it. */
bool transfer_presence(struct transfer *transfer, const void *state);

/* The number of a buffer's items, which the caller goes on to transfer. Restoring makes room for
 * them in an empty buffer. */
size_t transfer_count(struct transfer *transfer, struct buffer *items, struct arena *arena,
                      size_t item_bytes);

/* Whole buffers: of bytes, and of matches. */
void transfer_buffer(struct transfer *transfer, struct buffer *bytes, struct arena *arena);
void transfer_matches(struct transfer *transfer, struct buffer *matches, struct arena *arena);

#endif
