/* Sunday's quick search, which shifts by the letter just past the window, and his optimal mismatch,
 * which also compares the rarest letters first. O(nm). */
#include "classic/tables.h"
#include "literal/frequency.h"

struct tables {
    uint32_t shifts[256];
    uint32_t order[]; /* of the comparisons */
};

static struct tables *new_tables(const struct words *word, struct arena *arena, size_t ordered) {
    struct tables *tables = arena_allocate(arena, 1, sizeof *tables + ordered * sizeof(uint32_t));
    if (tables != NULL) {
        fill_letter_shifts(word, word->length, tables->shifts);
    }
    return tables;
}

static const void *prepare_quick(const struct words *word, struct arena *arena) {
    return new_tables(word, arena, 0);
}

/* A counting sort by frequency. Among equals, the later place is first. */
static const void *prepare_optimal(const struct words *word, struct arena *arena) {
    struct tables *tables = new_tables(word, arena, word->length);
    uint32_t ends[256] = {0};
    for (size_t i = 0; i < word->length; i++) {
        ends[byte_frequency[word->letters[i]]]++;
    }
    for (size_t frequency = 1; frequency < 256; frequency++) {
        ends[frequency] += ends[frequency - 1];
    }
    for (uint32_t i = 0; tables != NULL && i < word->length; i++) {
        tables->order[--ends[byte_frequency[word->letters[i]]]] = i;
    }
    return tables;
}

static ALWAYS_INLINE void find(const struct words *word, const uint8_t *text, size_t length,
                               struct sink *sink, bool is_ordered) {
    const struct tables *tables = word->tables;
    for (size_t at = 0; at + word->length <= length;) {
        size_t agreed = is_ordered ? 0 : agree_forward(word->letters, text + at, 0, word->length);
        while (
            is_ordered && agreed < word->length &&
            same_letter(word->letters[tables->order[agreed]], text[at + tables->order[agreed]])) {
            agreed++;
        }
        if (agreed == word->length) {
            sink->take(sink, at, 0);
        }
        at += at + word->length < length ? tables->shifts[text[at + word->length]] : 1;
    }
}

static void find_quick(const struct words *word, const uint8_t *text, size_t length,
                       struct sink *sink) {
    find(word, text, length, sink, false);
}

static void find_optimal(const struct words *word, const uint8_t *text, size_t length,
                         struct sink *sink) {
    find(word, text, length, sink, true);
}

const struct classic sunday = {.prepare = prepare_quick, .find = find_quick};
const struct classic sunday_optimal = {.prepare = prepare_optimal, .find = find_optimal};
