#include "literal/dictionary.h"

#include "base/ascii.h"
#include "base/seed.h"
#include "dispatch/cpu.h"

enum {
    KEYS_PER_BLOOM_WORD = 4,
    LEAST_BLOOM_WORDS = 256,
    KEYS_PER_SLOT = 2,
    PREFIXES_PER_KEY = 4,
    LEAST_PREFIXES = 1024,
};

/* The bytes that a member's key could have. */
static size_t key_room(const struct members *members, size_t index) {
    return min_size(member_at(members, index).length - members->leads[index], MAX_KEY_BYTES);
}

/* Sets shape_for[room]. A longer key comes in once too many patterns would share the last one. */
static void choose_shapes(struct dictionary *dictionary, const struct members *members,
                          uint8_t *shape_for) {
    size_t with_room[MAX_KEY_BYTES + 1] = {0};
    for (size_t i = 0; i < members->count; i++) {
        with_room[key_room(members, i)]++;
    }
    size_t remaining = members->count;
    size_t length = 0;
    for (size_t room = 1; room <= MAX_KEY_BYTES; room++) {
        size_t told_apart = (size_t)1 << length; /* a bit a byte: text is far from random */
        bool worth_a_lookup = length == 0 || (remaining > told_apart && room >= length + 2);
        if (with_room[room] > 0 && worth_a_lookup && dictionary->shape_count < MAX_KEY_LENGTHS) {
            length = room;
            dictionary->shapes[dictionary->shape_count++] =
                (struct key_shape){first_bytes(length), first_bytes(excess(length, 8))};
        }
        shape_for[room] = (uint8_t)excess(dictionary->shape_count, 1);
        remaining -= with_room[room];
    }
}

static const uint8_t *key_of(const struct members *members, size_t index) {
    return member_at(members, index).bytes + members->leads[index];
}

static uint64_t hash_member(const struct dictionary *dictionary, const struct members *members,
                            size_t index, size_t shape) {
    const uint8_t *key = key_of(members, index);
    return key_hash(dictionary, shape, load64(key) | dictionary->ignored_bits,
                    load64(key + 8) | dictionary->ignored_bits);
}

static bool index_prefixes(struct dictionary *dictionary, struct arena *arena,
                           const struct members *members, const uint8_t *shape_for) {
    const unsigned bits = bits_to_index(
        min_size(max_size(members->count * PREFIXES_PER_KEY, LEAST_PREFIXES), cpu_caches().second));
    uint8_t *shapes = arena_allocate(arena, (size_t)1 << bits, 1);
    if (shapes == NULL) {
        return false;
    }
    dictionary->shapes_by_prefix = shapes;
    dictionary->prefix_shift = 64 - bits;
    for (size_t i = 0; i < members->count; i++) {
        shapes[prefix_index(dictionary, load64(key_of(members, i)))] |=
            (uint8_t)(1U << shape_for[key_room(members, i)]);
    }
    return true;
}

bool dictionary_build(struct dictionary *dictionary, struct arena *arena,
                      const struct members *members, bool has_prefixes, uint64_t seed) {
    const size_t count = members->count;
    unsigned bloom_bits = bits_to_index(max_size(count / KEYS_PER_BLOOM_WORD, LEAST_BLOOM_WORDS));
    unsigned slot_bits = bits_to_index(max_size(count / KEYS_PER_SLOT, LEAST_BLOOM_WORDS));
    const size_t slot_count = (size_t)1 << slot_bits;
    uint64_t *bloom = arena_allocate(arena, (size_t)1 << bloom_bits, sizeof *bloom);
    uint32_t *slots = arena_allocate(arena, slot_count + 1, sizeof *slots);
    struct dictionary_entry *entries = arena_allocate(arena, count, sizeof *entries);
    if (bloom == NULL || slots == NULL || entries == NULL) {
        return false;
    }
    *dictionary = (struct dictionary){
        .ignored_bits = members->any_caseless ? EVERY_BYTE * CASE_BIT : 0,
        .bloom = bloom,
        .bloom_shift = 64 - bloom_bits,
        .slot_shift = 64 - slot_bits,
        .slots = slots,
        .entries = entries,
    };
    dictionary->prefix_factor = next_factor(&seed);
    dictionary->low_factor = next_factor(&seed);
    dictionary->high_factor = next_factor(&seed);
    uint8_t shape_for[MAX_KEY_BYTES + 1] = {0};
    choose_shapes(dictionary, members, shape_for);

    if (has_prefixes && !index_prefixes(dictionary, arena, members, shape_for)) {
        return false;
    }

    /* A counting sort: each slot first marks its entries' end, and is moved down as they go in. */
    for (size_t i = 0; i < count; i++) {
        uint64_t hash = hash_member(dictionary, members, i, shape_for[key_room(members, i)]);
        bloom[hash >> dictionary->bloom_shift] |= key_bloom_bits(hash);
        slots[hash >> dictionary->slot_shift]++;
    }
    for (size_t slot = 1; slot <= slot_count; slot++) {
        slots[slot] += slots[slot - 1];
    }
    for (size_t i = count; i-- > 0;) {
        uint8_t shape = shape_for[key_room(members, i)];
        uint64_t hash = hash_member(dictionary, members, i, shape);
        entries[--slots[hash >> dictionary->slot_shift]] =
            (struct dictionary_entry){members->ids[i], key_tag(hash), members->leads[i], shape};
    }
    return true;
}
