/* Search by the Z-function: O(n + m), in at most 2n comparisons. */
#include "base/prefixes.h"
#include "classic/classic.h"

static const void *prepare(const struct words *word, struct arena *arena) {
    uint32_t *z = arena_allocate(arena, word->length, sizeof *z);
    if (z != NULL) {
        fill_z(word->letters, word->length, z);
    }
    return z;
}

static void find(const struct words *word, const uint8_t *text, size_t length, struct sink *sink) {
    fill_agreements(word->letters, word->length, word->tables, text, length, sink->room);
    for (size_t at = 0; at < length; at++) {
        if (sink->room[at] == word->length) {
            sink->take(sink, at, 0);
        }
    }
}

const struct classic z_search = {.prepare = prepare, .find = find};
