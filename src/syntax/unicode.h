/* Questions that the Unicode tables answer. */
#ifndef TRAWL_SYNTAX_UNICODE_H
#define TRAWL_SYNTAX_UNICODE_H

#include "syntax/unicode_tables.h"

#include <stdbool.h>

/* Case, spaces, hyphens and underscores in the name do not matter, and `gc:L` is `gc=L`. NULL if it
 * is unknown. With `extends_scripts`, a bare `Greek` is `scx=Greek` and not `sc=Greek`. */
const struct unicode_property *unicode_find_property(const uint8_t *name, size_t length,
                                                     bool extends_scripts);

/* The last range that starts no later than the code, or else the first. They ascend, and are some.
 */
static inline const struct code_range *range_at_or_before(const struct code_range *ranges,
                                                          size_t count, uint32_t code) {
    /* Three loads that do not wait on each other take the time of one. */
    while (count >= 16) {
        const size_t quarter = count / 4;
        ranges +=
            quarter * ((size_t)(ranges[quarter].first <= code) +
                       (ranges[2 * quarter].first <= code) + (ranges[3 * quarter].first <= code));
        count -= 3 * quarter;
    }
    while (count > 1) {
        const size_t half = count / 2;
        ranges += ranges[half].first <= code ? half : 0;
        count -= half;
    }
    return ranges;
}

static inline bool ranges_hold(const struct code_range *ranges, size_t count, uint32_t code) {
    const struct code_range *range = count > 0 ? range_at_or_before(ranges, count, code) : NULL;
    return range != NULL && range->first <= code && code <= range->last;
}

static inline bool unicode_is_word(uint32_t code) {
    if (code < 64 * WORD_PAGES) {
        return unicode_word_bits[unicode_word_pages[code / 64]] >> code % 64 & 1;
    }
    const struct unicode_property *word = &unicode_properties[unicode_word_property];
    return ranges_hold(unicode_ranges + word->first_range, word->range_count, code);
}

/* The index of the first link whose code is at least this one. */
size_t unicode_case_index(uint32_t code);

#endif
