/* Horspool: shifts by the window's last letter alone. O(nm). */
#include "classic/tables.h"

static const void *prepare(const struct words *word, struct arena *arena) {
    uint32_t *shifts = arena_allocate(arena, 256, sizeof *shifts);
    if (shifts != NULL) {
        fill_letter_shifts(word, word->length - 1, shifts);
    }
    return shifts;
}

static void find(const struct words *word, const uint8_t *text, size_t length, struct sink *sink) {
    const uint32_t *shifts = word->tables;
    for (size_t at = 0; at + word->length <= length; at += shifts[text[at + word->length - 1]]) {
        if (agree_backward(word->letters, text + at, 0, word->length) == 0) {
            sink->take(sink, at, 0);
        }
    }
}

const struct classic horspool = {.prepare = prepare, .find = find};
