#include "literal/grams.h"

#include "kernels/gram_hash.h"
#include "literal/sharing.h"

/* A filter gets a word for each gram while that fits the first-level cache, and beyond that the
 * least that keeps false candidates under one in a hundred. */
enum { ROOMY_WORDS = 8192, MOST_GRAMS_PER_WORD = 2, LEAST_WORDS = 256, MOST_INDEX_BITS = 26 };

/* The least shared window. An earlier one leaves more of the pattern for the dictionary's key, so a
 * later one must be clearly better. */
static uint8_t choose_lead(const struct sharing *sharing, struct pattern pattern, size_t window) {
    if (window < SHARED_BYTES) {
        return 0;
    }
    const size_t pieces = window + 1 - SHARED_BYTES;
    const size_t noise = 8 * pieces;
    size_t shared = 0;
    for (size_t i = 0; i < pieces; i++) {
        shared += *sharing_slot(sharing, pattern.bytes + i);
    }
    size_t best = 0;
    size_t least = shared;
    size_t last = min_size(pattern.length - window, MAX_LEAD);
    for (size_t lead = 1; lead <= last && least > noise; lead++) {
        shared += *sharing_slot(sharing, pattern.bytes + lead - 1 + pieces);
        shared -= *sharing_slot(sharing, pattern.bytes + lead - 1);
        if (shared + shared / 4 < least) {
            best = lead;
            least = shared;
        }
    }
    return (uint8_t)best;
}

/* A byte and its twin above 127 share a verdict. */
static void map_foreign_bytes(struct byte_map *map, const bool *used, bool any_caseless) {
    for (unsigned byte = 0; byte < 128; byte++) {
        bool either_case = any_caseless && used[other_case((uint8_t)byte)];
        if (!used[byte] && !used[byte + 128] && !either_case) {
            byte_map_flag(map, (uint8_t)byte);
        }
    }
}

bool grams_build(struct gram_tables *tables, struct arena *arena, struct members *members,
                 size_t length, size_t stride) {
    size_t grams = members->count * stride;
    size_t words = max_size(min_size(4 * grams, ROOMY_WORDS), grams / MOST_GRAMS_PER_WORD);
    unsigned bits =
        (unsigned)min_size(bits_to_index(max_size(words, LEAST_WORDS)), MOST_INDEX_BITS);
    uint32_t *filter = arena_allocate(arena, (size_t)1 << bits, sizeof *filter);
    struct sharing sharing;
    if (filter == NULL || !sharing_count(&sharing, arena, members)) {
        return false;
    }
    *tables = (struct gram_tables){
        .filter = filter,
        .index_shift = 32 - bits,
        .ignored_bits = members->any_caseless ? (uint32_t)EVERY_BYTE * CASE_BIT : 0,
        .length = length,
        .stride = stride,
    };
    bool used[256] = {false};
    const size_t window = length + stride - 1;
    for (size_t i = 0; i < members->count; i++) {
        struct pattern pattern = member_at(members, i);
        members->leads[i] = choose_lead(&sharing, pattern, window);
        const uint8_t *bytes = pattern.bytes + members->leads[i];
        for (size_t at = 0; at < window; at++) {
            used[bytes[at]] = true;
        }
        for (size_t at = 0; at < stride; at++) {
            uint32_t hash = gram_hash(tables, load64(bytes + at));
            filter[hash >> tables->index_shift] |= gram_bits(hash);
        }
    }
    map_foreign_bytes(&tables->foreign, used, members->any_caseless);
    arena_release(arena, sharing.counts);
    return true;
}
