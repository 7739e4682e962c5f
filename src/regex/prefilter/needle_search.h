/* Looks for a few needles with a vector kernel, and checks what that lets through.
 *
 * Where all the needles nearly agree on a few rare bytes, those are compared directly. Otherwise it
 * is Teddy. Rarity is only a guess, so a search takes more probes while too much gets through,
 * and then turns to Teddy. */
#ifndef TRAWL_REGEX_PREFILTER_NEEDLE_SEARCH_H
#define TRAWL_REGEX_PREFILTER_NEEDLE_SEARCH_H

#include "dispatch/tier.h"
#include "regex/prefilter/needles.h"

enum { MOST_NEEDLES = 64 };

/* A needle, ready to be compared a word at a time. */
struct packed_needle {
    uint8_t values[LONGEST_NEEDLE], ignored_bits[LONGEST_NEEDLE];
    uint32_t loose;              /* the offsets at which that lets more through than the class */
    const struct byte_set *sets; /* the classes at those */
    size_t length;
};

struct needle_tables {
    struct teddy teddy;
    struct probes probes; /* `count` is how many there are to use; 0 if Teddy is to be used */
    size_t first_probes, first_early_probes; /* to start with, of those and of Teddy's */
    const struct packed_needle *needles;
    size_t count;
    const uint64_t
        *allowing; /* by the byte at Teddy's first probe, a bit for each needle; or NULL */
    bool tries_rough_probes; /* in place of a second early one */
    bool may_hold_newline;
};

/* There are at most MOST_NEEDLES. NULL when out of memory. */
const struct needle_tables *needle_tables_build(struct arena *arena, const struct needles *needles);

/* What searches have learnt of the text. Zeroed is nothing. */
struct needle_tuning {
    size_t probes;
    bool uses_teddy, is_rough;
    size_t wasted; /* bytes' worth of work, less what the text passed since has earned */
    size_t age;    /* in bytes */
};

/* Lists candidates as a kernel does, for the positions in [from, to) at which the shortest fits. */
size_t needles_list(const struct needle_tables *tables, struct needle_tuning *tuning,
                    const struct tier *tier, const uint8_t *text, size_t length, size_t from,
                    size_t to, struct candidates *out);

/* A false candidate costs as much as one more probe does over this many bytes. */
enum { FALSE_CANDIDATE_BYTES = 768 };

static ALWAYS_INLINE bool needle_lies_at(const struct packed_needle *needle, const uint8_t *text,
                                         size_t length, size_t at) {
    if (needle->length > length - at) {
        return false;
    }
    for (size_t i = 0; i < needle->length; i += 8) {
        if ((load64_clamped(text, length, at + i) | load64(needle->ignored_bits + i)) !=
            load64(needle->values + i)) {
            return false;
        }
    }
    const struct byte_set *set = needle->sets;
    for (uint32_t loose = needle->loose; loose != 0; loose &= loose - 1) {
        if (!byte_set_has(set++, text[at + lowest_bit(loose)])) {
            return false;
        }
    }
    return true;
}

/* The length of the first needle that lies at a candidate, or of the longest; 0 if none does. */
static ALWAYS_INLINE size_t needle_length_at(const struct needle_tables *tables,
                                             const uint8_t *text, size_t length, size_t at,
                                             bool wants_longest) {
    size_t longest = 0;
    for (uint64_t rest = tables->allowing != NULL
                             ? tables->allowing[text[at + tables->teddy.offsets[0]]]
                             : first_bits(tables->count);
         rest != 0; rest &= rest - 1) {
        const struct packed_needle *needle = &tables->needles[lowest_bit(rest)];
        if (needle->length > longest && needle_lies_at(needle, text, length, at)) {
            longest = needle->length;
            if (!wants_longest) {
                break;
            }
        }
    }
    return longest;
}

#endif
