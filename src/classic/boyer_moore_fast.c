/* Boyer and Moore with their skip loop: O(nm).
 *
 * The word's last letter skips past any text, so the loop needs one test for both ways out. */
#include "classic/tables.h"

#define FAR (SIZE_MAX / 2)

struct tables {
    size_t skips[256];
    struct words plain;
};

static const void *prepare(const struct words *word, struct arena *arena) {
    struct tables *tables = arena_allocate(arena, 1, sizeof *tables);
    const struct boyer_moore *rules = boyer_moore_prepare(word, arena);
    if (tables == NULL || rules == NULL) {
        return NULL;
    }
    tables->plain = (struct words){word->letters, word->length, NULL, rules};
    for (size_t letter = 0; letter < 256; letter++) {
        tables->skips[letter] =
            letter == word->letters[word->length - 1] ? FAR : rules->bad_letter[letter];
    }
    return tables;
}

static void find(const struct words *word, const uint8_t *text, size_t length, struct sink *sink) {
    const struct tables *tables = word->tables;
    for (size_t last = word->length - 1;;) {
        while (last < length) {
            last += tables->skips[text[last]];
        }
        if (last < FAR) {
            return;
        }
        last -= FAR;
        const size_t at = last + 1 - word->length;
        const size_t left = agree_backward(word->letters, text + at, 0, word->length - 1);
        if (left == 0) {
            sink->take(sink, at, 0);
        }
        last += boyer_moore_shift(&tables->plain, text + at, left);
    }
}

const struct classic boyer_moore_fast = {.prepare = prepare, .find = find};
