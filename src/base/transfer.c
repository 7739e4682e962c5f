#include "base/transfer.h"

#include "kernels/bytes.h"

enum { DIGIT_BITS = 7, GOES_ON = 1 << DIGIT_BITS };

static size_t bytes_left(const struct transfer *transfer) {
    return excess(transfer->length, transfer->at);
}

void transfer_bytes(struct transfer *transfer, void *bytes, size_t length) {
    const bool fits = length <= bytes_left(transfer);
    if (!transfer_require(transfer, fits || !transfer->is_restoring, TRAWL_ERROR_ARGUMENT) ||
        length == 0) {
        return;
    }
    if (transfer->is_restoring) {
        memcpy(bytes, transfer->in + transfer->at, length);
    } else if (fits) {
        memcpy(transfer->out + transfer->at, bytes, length);
    }
    transfer->at += length;
}

static void save_number(struct transfer *transfer, uint64_t rest) {
    do {
        if (transfer->at < transfer->length) {
            transfer->out[transfer->at] =
                (uint8_t)(rest % GOES_ON | (rest >= GOES_ON ? GOES_ON : 0));
        }
        transfer->at++;
    } while ((rest >>= DIGIT_BITS) != 0);
}

/* Returns whether it has restored the number, which is then at most `most`. */
static bool move_number(struct transfer *transfer, uint64_t *number, uint64_t most) {
    if (!transfer->is_restoring) {
        save_number(transfer, *number);
        return false;
    }
    *number = 0;
    for (unsigned shift = 0, digit = GOES_ON; digit >= GOES_ON; shift += DIGIT_BITS) {
        if (!transfer_require(transfer, bytes_left(transfer) > 0 && shift < 64,
                              TRAWL_ERROR_ARGUMENT)) {
            return false;
        }
        digit = transfer->in[transfer->at++];
        *number |= (uint64_t)(digit % GOES_ON) << shift;
    }
    return transfer_require(transfer, *number <= most, TRAWL_ERROR_ARGUMENT);
}

void transfer_number(struct transfer *transfer, uint64_t *number) {
    uint64_t moved = *number;
    if (move_number(transfer, &moved, UINT64_MAX)) {
        *number = moved;
    }
}

void transfer_word(struct transfer *transfer, uint32_t *word) {
    uint64_t moved = *word;
    if (move_number(transfer, &moved, UINT32_MAX)) {
        *word = (uint32_t)moved;
    }
}

void transfer_flag(struct transfer *transfer, bool *flag) {
    uint64_t moved = *flag;
    if (move_number(transfer, &moved, 1)) {
        *flag = moved != 0;
    }
}

void transfer_size(struct transfer *transfer, size_t *size, size_t most) {
    uint64_t moved = *size;
    if (move_number(transfer, &moved, most)) {
        *size = (size_t)moved;
    }
}

void transfer_offset(struct transfer *transfer, uint64_t *offset) {
    uint64_t moved = *offset + 1;
    if (move_number(transfer, &moved, UINT64_MAX)) {
        *offset = moved - 1;
    }
}

void transfer_match(struct transfer *transfer, trawl_match *match) {
    transfer_offset(transfer, &match->start);
    transfer_number(transfer, &match->end);
    transfer_word(transfer, &match->pattern);
    transfer_word(transfer, &match->distance);
}

bool transfer_presence(struct transfer *transfer, const void *state) {
    bool is_present = state != NULL;
    transfer_flag(transfer, &is_present);
    return is_present && transfer->status == TRAWL_OK;
}

size_t transfer_count(struct transfer *transfer, struct buffer *items, struct arena *arena,
                      size_t item_bytes) {
    size_t count = items->length / item_bytes;
    /* Each item takes a byte or more. */
    transfer_size(transfer, &count, min_size(bytes_left(transfer), SIZE_MAX / item_bytes));
    if (transfer->is_restoring &&
        transfer_require(transfer, buffer_reserve(items, arena, count * item_bytes),
                         TRAWL_ERROR_MEMORY)) {
        items->length = count * item_bytes;
    }
    return items->length / item_bytes;
}

void transfer_buffer(struct transfer *transfer, struct buffer *bytes, struct arena *arena) {
    const size_t length = transfer_count(transfer, bytes, arena, 1);
    transfer_bytes(transfer, bytes->data, length);
}

void transfer_matches(struct transfer *transfer, struct buffer *matches, struct arena *arena) {
    const size_t count = transfer_count(transfer, matches, arena, sizeof(trawl_match));
    for (size_t i = 0; i < count; i++) {
        transfer_match(transfer, (trawl_match *)matches->data + i);
    }
}
