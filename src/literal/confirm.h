/* Checks a candidate against its pattern. */
#ifndef TRAWL_LITERAL_CONFIRM_H
#define TRAWL_LITERAL_CONFIRM_H

#include "base/ascii.h"
#include "base/patterns.h"

/* The first offset at which the text from `start` differs from the pattern, or an offset past the
 * pattern's last if there is none. The pattern must fit in the text there. */
static ALWAYS_INLINE size_t first_difference(struct pattern pattern, const uint8_t *text,
                                             size_t length, size_t start) {
    for (size_t i = 0; i < pattern.length; i += 8) {
        uint64_t word = load64_clamped(text, length, start + i);
        if (pattern.flags & TRAWL_CASELESS) {
            word = word_to_lower(word);
        }
        uint64_t difference = word ^ load64(pattern.bytes + i);
        if (difference != 0) {
            return min_size(i + lowest_bit(difference) / 8, pattern.length);
        }
    }
    return pattern.length;
}

/* The same, but a pattern that differs may seem to do so at 0. Most take no loop, whose end would
 * be mispredicted wherever patterns of many lengths take turns. */
static ALWAYS_INLINE size_t some_difference(struct pattern pattern, const uint8_t *text,
                                            size_t length, size_t start) {
    typedef uint64_t block __attribute__((vector_size(16), aligned(1), may_alias));
    static const int64_t ones_then_zeros[2 * PATTERN_PADDING / 8] = {-1, -1, -1, -1, -1, -1};
    if (pattern.length > PATTERN_PADDING || length - start < PATTERN_PADDING ||
        (pattern.flags & TRAWL_CASELESS)) {
        return first_difference(pattern, text, length, start);
    }
    const uint8_t *mask = (const uint8_t *)ones_then_zeros + PATTERN_PADDING - pattern.length;
    block difference = {0};
    UNROLLED
    for (size_t i = 0; i < PATTERN_PADDING; i += sizeof difference) {
        difference |= (*(const block *)(pattern.bytes + i) ^ *(const block *)(text + start + i)) &
                      *(const block *)(mask + i);
    }
    return (difference[0] | difference[1]) == 0 ? pattern.length : 0;
}

/* Whether `byte` may lie beside a match of a pattern with these flags. */
static inline bool is_boundary(unsigned flags, uint8_t byte) {
    if (flags & TRAWL_WHOLE_LINE) {
        return byte == '\n';
    }
    return !(flags & TRAWL_WHOLE_WORD) || !is_word_byte(byte);
}

static inline bool may_start_at(unsigned flags, const uint8_t *text, size_t start) {
    return start == 0 || is_boundary(flags, text[start - 1]);
}

static inline bool may_end_at(unsigned flags, const uint8_t *text, size_t length, size_t end) {
    return end == length || is_boundary(flags, text[end]);
}

static inline bool has_boundaries(struct pattern pattern, const uint8_t *text, size_t length,
                                  size_t start) {
    return !(pattern.flags & BOUNDARY_FLAGS) ||
           (may_start_at(pattern.flags, text, start) &&
            may_end_at(pattern.flags, text, length, start + pattern.length));
}

#endif
