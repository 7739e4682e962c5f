/* The threads that are alive at the end of a span. They name places in programs, and no state of
 * a cache, so a stream can keep them.
 *
 * A carry is a list of words. Each record is an owner, a count, and so many places. */
#ifndef TRAWL_REGEX_RULES_CARRY_H
#define TRAWL_REGEX_RULES_CARRY_H

#include "base/buffer.h"

#include <stdint.h>

/* The owners that are not one rule. */
#define OF_ANCHORED UINT32_MAX
#define OF_SHORT (UINT32_MAX - 1)
#define OF_FLOATING (UINT32_MAX - 2)

struct record {
    uint32_t owner, count;
    uint32_t places[];
};

/* An empty record is left out. Returns false when out of memory. */
bool carry_add(struct buffer *carry, struct arena *arena, uint32_t owner, const uint32_t *places,
               size_t count);

/* The record at a byte of the carry, or NULL at its end. */
static inline const struct record *record_at(const struct buffer *carry, size_t offset) {
    return offset < carry->length ? (const void *)((const char *)carry->data + offset) : NULL;
}

static inline size_t record_bytes(const struct record *record) {
    return sizeof *record + record->count * sizeof *record->places;
}

/* The last large carry that was packed, in both forms. Its threads are mostly in loops, so the next
 * tends to be the same, and comparing is far cheaper than packing. Zeroed is empty. */
struct packing {
    struct buffer carry, packed;
};

/* Replace `out` with the carry at about a byte for each word, and the other way round. The first
 * arena owns the packing and the carry. They return false when out of memory. */
bool carry_pack(struct packing *last, struct arena *arena, const struct buffer *carry,
                struct buffer *out, struct arena *out_arena);
bool carry_unpack(const struct packing *last, struct arena *arena, const struct buffer *packed,
                  struct buffer *out);

#endif
