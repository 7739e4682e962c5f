/* The textbook algorithms. Each only lists the occurrences of nonempty words in a text, in any
 * order. Modes, case, boundaries, lines and streams are the work of adapter.c. */
#ifndef TRAWL_CLASSIC_CLASSIC_H
#define TRAWL_CLASSIC_CLASSIC_H

#include "base/arena.h"
#include "base/letters.h"
#include "base/patterns.h"
#include "kernels/bytes.h"

struct sink {
    void (*take)(struct sink *sink, size_t start, uint32_t word);
    uint32_t *room; /* an entry for each byte of the text and of the words */
};

/* One word for most algorithms. */
struct words {
    const uint8_t *letters; /* end to end */
    size_t length;          /* of them all */
    const struct patterns *each;
    const void *tables;
};

struct classic {
    bool takes_many;
    bool ignores_case; /* so that what it lists must be confirmed */
    size_t longest;    /* word that it takes; 0 for any */
    /* Returns its tables, or NULL when out of memory. */
    const void *(*prepare)(const struct words *words, struct arena *arena);
    void (*find)(const struct words *words, const uint8_t *text, size_t length, struct sink *sink);
};

/* NULL, for no such algorithm, takes all. */
static inline bool classic_takes(const struct classic *algorithm, const struct patterns *literals) {
    return algorithm == NULL ||
           ((algorithm->takes_many || literals->count <= 1) &&
            (algorithm->longest == 0 || literals->longest <= algorithm->longest));
}

extern const struct classic naive, kmp, kmp_dfa, kmp_hancart, z_search, boyer_moore,
    boyer_moore_fast, horspool, sunday, sunday_optimal, galil, turbo_bm, rabin_karp, shift_or,
    aho_corasick, commentz_walter;

#endif
