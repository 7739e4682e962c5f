/* The needles with which the matches of a node start: for `(ab|c)d+`, abd and cd.
 *
 * Lists of needles lie on one stack, and each function leaves its result on top. */
#ifndef TRAWL_REGEX_PREFILTER_PREFIXES_H
#define TRAWL_REGEX_PREFILTER_PREFIXES_H

#include "literal/frequency.h"
#include "regex/prefilter/spellings.h"

struct extractor {
    struct forest *forest;
    struct speller speller;
    struct buffer stack;
    struct needle_options options;
    size_t work;      /* that is left */
    bool wants_whole; /* the regex may be no more than its needles */
};

static inline size_t top(const struct extractor *extractor) {
    return extractor->stack.length / sizeof(struct needle);
}

static inline struct needle *needle_at(const struct extractor *extractor, size_t index) {
    return (struct needle *)extractor->stack.data + index;
}

/* Moves the needles from `first` on down to `base`. */
static inline void lower(struct extractor *extractor, size_t base, size_t first) {
    const size_t bytes = (top(extractor) - first) * sizeof(struct needle);
    if (bytes > 0) {
        memmove(needle_at(extractor, base), needle_at(extractor, first), bytes);
    }
    extractor->stack.length = base * sizeof(struct needle) + bytes;
}

static inline void drop(struct extractor *extractor, size_t base) {
    extractor->stack.length = base * sizeof(struct needle);
}

static inline float share_of(const struct byte_class *classes, uint16_t id) {
    return id < FIRST_CLASS_ID ? (float)byte_frequency[id] / FREQUENCY_SCALE
                               : classes[id - FIRST_CLASS_ID].share;
}

/* Of the needles from `base` on together; 1 if there are none. */
static inline double rate_from(const struct extractor *extractor, size_t base) {
    double rate = 0;
    for (size_t i = base; i < top(extractor); i++) {
        rate += needle_at(extractor, i)->rate;
    }
    return top(extractor) > base ? rate : 1;
}

/* Gives the spelling of a node that has just one, and so does not multiply the needles. */
bool is_straight(struct extractor *extractor, const struct node *node, struct spelling *out);

/* Each pushes no more than `most`, which is at least 1. The second returns how many of the items
 * the needles reach into. */
void push_prefixes(struct extractor *extractor, const struct node *node, size_t most);
size_t push_sequence_prefixes(struct extractor *extractor, struct items items, size_t most);

#endif
