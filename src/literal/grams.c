#include "literal/grams.h"

#include "base/seed.h"
#include "dispatch/cpu.h"
#include "kernels/gram_hash.h"
#include "literal/sharing.h"

enum { LEAST_WORDS = 256, MOST_INDEX_BITS = 26 };

/* A filter gets four words for each gram while that fits the first-level cache, and a word for two
 * while that leaves the text half of the second. With four to a word, one candidate in thirty is
 * false, and past that a miss in the cache costs less. */
static unsigned index_bits_for(size_t grams) {
    const struct cpu_caches caches = cpu_caches();
    const size_t roomy = min_size(4 * grams, (size_t)1 << highest_bit(caches.first / 4));
    const size_t cached = min_size(grams / 2, (size_t)1 << highest_bit(caches.second / 8));
    const size_t words = max_size(max_size(roomy, cached), max_size(grams / 4, LEAST_WORDS));
    return (unsigned)min_size(bits_to_index(words), MOST_INDEX_BITS);
}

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

static void note_foreign_bytes(struct gram_tables *tables, const bool *used, bool any_caseless) {
    memset(tables->foreign.low_seven, 1, sizeof tables->foreign.low_seven);
    memset(tables->floors, UINT8_MAX, sizeof tables->floors);
    for (unsigned byte = 256; byte-- > 0;) {
        if (used[byte] || (any_caseless && used[other_case((uint8_t)byte)])) {
            tables->foreign.low_seven[byte & 127] = 0;
            tables->floors[byte & 15] = (uint8_t)byte;
        }
    }
}

void grams_seed(struct gram_tables *tables, uint64_t seed) {
    seed = ~seed; /* for other factors than the dictionary's */
    tables->head_factor = (uint32_t)next_factor(&seed);
    tables->tail_factor = (uint32_t)next_factor(&seed);
}

bool grams_build(struct gram_tables *tables, struct arena *arena, struct members *members,
                 size_t length, size_t stride, uint64_t seed) {
    const unsigned bits = index_bits_for(members->count * stride);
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
    grams_seed(tables, seed);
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
    note_foreign_bytes(tables, used, members->any_caseless);
    arena_release(arena, sharing.counts);
    return true;
}
