/* The ways in which a class of a regex is spelt as classes of single bytes.
 *
 * (?i)k under Unicode has two: [Kk], and the Kelvin sign's three bytes. A class as large as \w has
 * one that tells only its first byte. */
#ifndef TRAWL_REGEX_PREFILTER_SPELLINGS_H
#define TRAWL_REGEX_PREFILTER_SPELLINGS_H

#include "regex/prefilter/needles.h"

enum { MOST_SPELLINGS = 4, RECENT_CLASSES = 127 };

struct spelling {
    uint16_t classes[LONGEST_CHARACTER];
    uint8_t length;
    bool is_whole, is_exact; /* as of a needle */
};

struct spellings {
    const struct character_set *set;
    struct spelling items[MOST_SPELLINGS];
    size_t count;
};

/* Starts zeroed, but for the first two. */
struct speller {
    struct arena *arena;
    bool wants_literals;
    bool has_failed;       /* out of memory */
    struct buffer classes; /* by id */
    const struct spellings *recent[RECENT_CLASSES];
};

/* They last as long as the arena. */
const struct spellings *spell(struct speller *speller, const struct character_set *set);

#endif
