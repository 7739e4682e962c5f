/* A match is up to four numbers, of which only the length is always there, and comes last. A number
 * is tagged by its trailing zero bits, and split into nibbles of three bits and a flag for the
 * last. So the list can be read from either end, and a match of one byte that follows another takes
 * one nibble. */
#include "regex/automata/pending.h"

#include "kernels/bytes.h"

enum field { LENGTH, GAP, PATTERN, DISTANCE, FIELD_COUNT };

enum { ENDS_NUMBER = 8, MOST_BYTES_PER_MATCH = 48 };

/* No power of two, so that doubling it stays well within a stream's limit, which mostly is one. */
enum { FIRST_BYTES = 192 };

static unsigned nibble_at(const struct pending *pending, size_t index) {
    return ((const uint8_t *)pending->nibbles.data)[index / 2] >> index % 2 * 4 & 15;
}

static void put_number(struct pending *pending, enum field field, uint64_t value) {
    uint8_t *bytes = pending->nibbles.data;
    for (uint64_t rest = (2 * value + 1) << field; rest != 0; rest >>= 3) {
        const unsigned nibble = (unsigned)(rest & 7) | (rest < 8 ? ENDS_NUMBER : 0);
        uint8_t *byte = &bytes[pending->back / 2];
        *byte = (uint8_t)(pending->back++ % 2 == 0 ? nibble : (*byte & 15U) | nibble << 4);
    }
}

/* Reads the number at `*index` into its field, and returns which that is. */
static enum field read_number(const struct pending *pending, size_t *index, uint64_t *fields) {
    uint64_t tagged = 0;
    for (unsigned shift = 0, nibble = 0; !(nibble & ENDS_NUMBER); shift += 3) {
        nibble = nibble_at(pending, (*index)++);
        tagged |= (uint64_t)(nibble & 7) << shift;
    }
    const enum field field = (enum field)lowest_bit(tagged);
    fields[field] = tagged >> field >> 1;
    return field;
}

static trawl_match match_from(const uint64_t *fields, uint64_t start) {
    return (trawl_match){.start = start,
                         .end = start + fields[LENGTH],
                         .pattern = (uint32_t)fields[PATTERN],
                         .distance = (uint32_t)fields[DISTANCE]};
}

/* Drops what has been read, once that costs no more than reading it did. */
static bool make_room(struct pending *pending, struct arena *arena) {
    pending->nibbles.length = (pending->back + 1) / 2;
    if (pending->front >= pending->back / 2) {
        const size_t read = pending->front / 2;
        buffer_drop_front(&pending->nibbles, read);
        pending->front -= 2 * read;
        pending->back -= 2 * read;
    }
    return buffer_reserve(&pending->nibbles, arena,
                          pending->nibbles.capacity == 0 ? FIRST_BYTES : MOST_BYTES_PER_MATCH);
}

bool pending_push(struct pending *pending, struct arena *arena, trawl_match match) {
    const trawl_match *last = &pending->last;
    if (pending->count >= 2) {
        const uint64_t fields[FIELD_COUNT] = {[LENGTH] = last->end - last->start,
                                              [GAP] = last->start - pending->packed_end,
                                              [PATTERN] = last->pattern,
                                              [DISTANCE] = last->distance};
        if (!make_room(pending, arena)) {
            return false;
        }
        for (size_t field = FIELD_COUNT; field-- > 0;) {
            if (fields[field] != 0 || field == LENGTH) {
                put_number(pending, (enum field)field, fields[field]);
            }
        }
    }
    pending->first = pending->count++ == 0 ? match : pending->first;
    pending->packed_end = last->end;
    pending->last = match;
    return true;
}

void pending_drop_first(struct pending *pending) {
    uint64_t fields[FIELD_COUNT] = {0};
    if (--pending->count < 2) {
        pending->first = pending->last;
        return;
    }
    while (read_number(pending, &pending->front, fields) != LENGTH) {
    }
    pending->first = match_from(fields, pending->first.end + fields[GAP]);
}

/* The index of the first nibble of the number that ends at the back. */
static size_t start_of_last_number(const struct pending *pending) {
    size_t index = pending->back - 1;
    while (index > pending->front && !(nibble_at(pending, index - 1) & ENDS_NUMBER)) {
        index--;
    }
    return index;
}

void pending_drop_last(struct pending *pending) {
    uint64_t fields[FIELD_COUNT] = {0};
    if (--pending->count < 2) {
        pending->last = pending->first;
        return;
    }
    for (size_t taken = 0; pending->back > pending->front; taken++) {
        const size_t start = start_of_last_number(pending);
        uint64_t read[FIELD_COUNT] = {0};
        const enum field field = read_number(pending, &(size_t){start}, read);
        if (field == LENGTH && taken > 0) {
            break;
        }
        fields[field] = read[field];
        pending->back = start;
    }
    pending->last = match_from(fields, pending->packed_end - fields[LENGTH]);
    pending->packed_end = pending->last.start - fields[GAP];
}

/* The capacity is kept, since a stream's limit counts it. */
void pending_transfer(struct pending *pending, struct arena *arena, struct transfer *transfer) {
    size_t capacity = pending->nibbles.capacity;
    transfer_size(transfer, &capacity, SIZE_MAX / 2);
    if (transfer->is_restoring &&
        !transfer_require(transfer, buffer_reserve(&pending->nibbles, arena, capacity),
                          TRAWL_ERROR_MEMORY)) {
        return;
    }
    transfer_size(transfer, &pending->count, SIZE_MAX);
    transfer_size(transfer, &pending->back, 2 * capacity);
    transfer_size(transfer, &pending->front, pending->back);
    if (pending->count > 0) {
        transfer_match(transfer, &pending->first);
        transfer_match(transfer, &pending->last);
        transfer_number(transfer, &pending->packed_end);
    }
    if (pending->front < pending->back) {
        transfer_bytes(transfer, (uint8_t *)pending->nibbles.data + pending->front / 2,
                       (pending->back + 1) / 2 - pending->front / 2);
    }
}
