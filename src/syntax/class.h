/* A class being built: members are added in any order, and the whole may then be negated. */
#ifndef TRAWL_SYNTAX_CLASS_H
#define TRAWL_SYNTAX_CLASS_H

#include "syntax/tree.h"

/* When memory runs out it notes that in its forest, whose arena holds the ranges. */
struct class {
    struct forest *forest;
    bool is_unicode;       /* so codes past ASCII are characters, and not bytes */
    struct byte_set bytes; /* as in a character_set */
    struct buffer ranges;  /* in no order, until it is tidied */
    size_t tidy_count;     /* of the first ranges, which are known to be tidy */
};

/* Empties it, and keeps its memory. */
void class_begin(struct class *class, struct forest *forest, bool is_unicode);

void class_add(struct class *class, uint32_t first, uint32_t last);

/* The ranges ascend and do not touch, and the class is of characters. */
void class_add_ranges(struct class *class, const struct code_range *ranges, size_t count);

/* Adds the other cases of these codes, by simple case folding. */
void class_add_other_cases(struct class *class, uint32_t first, uint32_t last);

/* Adds what a NODE_BYTE or a NODE_SET matches. */
void class_add_node(struct class *class, const struct node *node);

/* The complement of a class of characters reaches up to `last`, which is LAST_CODE or NO_CODE. */
void class_negate(struct class *class, uint32_t last);

/* Sorts the ranges, and joins those that touch. */
void class_tidy(struct class *class);

static inline size_t class_range_count(const struct class *class) {
    return class->ranges.length / sizeof(struct code_range);
}

#endif
