#include "classic/tables.h"

#include "base/prefixes.h"

int32_t *kmp_failures(const struct words *word, struct arena *arena) {
    int32_t *failures = arena_allocate(arena, word->length + 1, sizeof *failures);
    if (failures == NULL) {
        return NULL;
    }
    fill_borders(word->letters, word->length, (uint32_t *)failures + 1);
    failures[0] = -1;
    for (size_t i = 1; i < word->length; i++) {
        const int32_t border = failures[i];
        failures[i] = word->letters[border] == word->letters[i] ? failures[border] : border;
    }
    return failures;
}

void fill_letter_shifts(const struct words *word, size_t count, uint32_t shifts[256]) {
    for (size_t letter = 0; letter < 256; letter++) {
        shifts[letter] = (uint32_t)count + 1;
    }
    for (size_t i = 0; i < count; i++) {
        shifts[word->letters[i]] = (uint32_t)(count - i);
    }
}

/* In the reversed word's Z-function, entry s is how long a suffix recurs s places to the left. */
const void *boyer_moore_prepare(const struct words *word, struct arena *arena) {
    const size_t length = word->length;
    struct boyer_moore *tables =
        arena_allocate(arena, 1, sizeof *tables + (length + 1) * sizeof(uint32_t));
    uint8_t *reversed = arena_allocate(arena, length, 1);
    uint32_t *z = arena_allocate(arena, length, sizeof *z);
    if (tables == NULL || reversed == NULL || z == NULL) {
        return NULL;
    }
    fill_letter_shifts(word, length - 1, tables->bad_letter);
    for (size_t i = 0; i < length; i++) {
        reversed[i] = word->letters[length - 1 - i];
    }
    fill_z(reversed, length, z);
    /* A period will do if it moves the word past the letter that differed. */
    for (size_t left = length + 1, period = length; left-- > 0;) {
        period = left > 0 && left < length && left + z[left] == length ? left : period;
        tables->good_suffix[left] = (uint32_t)period;
    }
    for (size_t shift = length - 1; shift > 0; shift--) {
        uint32_t *kept = &tables->good_suffix[length - z[shift]];
        *kept = (uint32_t)min_size(*kept, shift);
    }
    arena_release(arena, reversed);
    arena_release(arena, z);
    return tables;
}
