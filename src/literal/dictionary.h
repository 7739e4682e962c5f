/* Finds the patterns whose window may start at a candidate position.
 *
 * A pattern's key is the bytes from its window's start. Longer keys tell more patterns apart, but
 * each length in use is one more lookup, so keys are cut to a few lengths. The bytes that every key
 * has tell which lengths to try. Then a Bloom filter turns most lookups away before they reach the
 * table, which is far larger. */
#ifndef TRAWL_LITERAL_DICTIONARY_H
#define TRAWL_LITERAL_DICTIONARY_H

#include "base/arena.h"
#include "kernels/bytes.h"
#include "literal/members.h"

enum { MAX_KEY_BYTES = 16, MAX_KEY_LENGTHS = 6 };

struct key_shape {
    uint64_t low_mask, high_mask;
};

struct dictionary_entry {
    uint32_t id;
    uint16_t tag; /* see key_tag */
    uint8_t lead;
    uint8_t shape;
};

struct dictionary {
    struct key_shape shapes[MAX_KEY_LENGTHS];
    size_t shape_count;
    uint64_t ignored_bits;
    uint64_t prefix_factor, low_factor, high_factor;
    const uint8_t *shapes_by_prefix; /* a bit for each shape; NULL without `has_prefixes` */
    const uint64_t *bloom;
    unsigned prefix_shift, bloom_shift, slot_shift;
    const uint32_t
        *slots; /* where each slot's entries start, and one more for the last one's end */
    const struct dictionary_entry *entries;
};

/* Returns false when out of memory. */
bool dictionary_build(struct dictionary *dictionary, struct arena *arena,
                      const struct members *members, bool has_prefixes, uint64_t seed);

/* `bytes` are the eight from the key's start. */
static inline size_t prefix_index(const struct dictionary *dictionary, uint64_t bytes) {
    const uint64_t prefix = (bytes | dictionary->ignored_bits) & dictionary->shapes[0].low_mask;
    return (size_t)(prefix * dictionary->prefix_factor >> dictionary->prefix_shift);
}

/* `low` and `high` are the sixteen bytes from the key's start, with `ignored_bits` set. */
static inline uint64_t key_hash(const struct dictionary *dictionary, size_t shape, uint64_t low,
                                uint64_t high) {
    const uint64_t sum = (low & dictionary->shapes[shape].low_mask) * dictionary->low_factor +
                         (high & dictionary->shapes[shape].high_mask) * dictionary->high_factor;
    return (sum ^ sum >> 32) * UINT64_C(0xD6E8FEB86659FD93);
}

/* Indexes come from a hash's top bits; these two come from below them. */
static inline uint64_t key_bloom_bits(uint64_t hash) {
    return UINT64_C(1) << (hash >> 20 & 63) | UINT64_C(1) << (hash >> 26 & 63) |
           UINT64_C(1) << (hash >> 32 & 63);
}

static inline uint16_t key_tag(uint64_t hash) {
    return (uint16_t)(hash >> 4);
}

static inline bool dictionary_may_hold(const struct dictionary *dictionary, uint64_t hash) {
    return (key_bloom_bits(hash) & ~dictionary->bloom[hash >> dictionary->bloom_shift]) == 0;
}

#endif
