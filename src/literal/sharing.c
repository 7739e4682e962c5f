#include "literal/sharing.h"

#include "literal/dictionary.h"

enum { SAMPLED_PATTERNS = 1024, MOST_INDEX_BITS = 16, SLOTS_PER_PATTERN = 128 };

bool sharing_count(struct sharing *sharing, struct arena *arena, const struct members *members) {
    unsigned bits =
        (unsigned)min_size(bits_to_index(members->count * SLOTS_PER_PATTERN), MOST_INDEX_BITS);
    sharing->index_shift = 32 - bits;
    sharing->counts = arena_allocate(arena, (size_t)1 << bits, sizeof *sharing->counts);
    if (sharing->counts == NULL) {
        return false;
    }
    for (size_t i = 0; i < members->count; i += 1 + members->count / SAMPLED_PATTERNS) {
        struct pattern pattern = member_at(members, i);
        size_t end = min_size(excess(pattern.length + 1, SHARED_BYTES), MAX_LEAD + MAX_KEY_BYTES);
        for (size_t at = 0; at < end; at++) {
            uint16_t *count = sharing_slot(sharing, pattern.bytes + at);
            *count = (uint16_t)min_size(*count + 1U, UINT16_MAX);
        }
    }
    return true;
}
