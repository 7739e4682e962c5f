/* Recognises regexes that are only lists of strings, and turns those or needles into literals. */
#ifndef TRAWL_REGEX_PREFILTER_WORD_LIST_H
#define TRAWL_REGEX_PREFILTER_WORD_LIST_H

#include "base/pattern_list.h"
#include "regex/prefilter/needles.h"

/* Empty with only its arena set. */
struct word_list {
    struct arena *arena;
    struct pattern_list list;
    struct buffer patterns;       /* the number of the one that each word comes from */
    struct buffer word;           /* the one being spelt */
    bool has_cased, has_caseless; /* letters, in that */
    bool has_failed;              /* out of memory */
};

/* Adds the alternatives of a tree as it was parsed, in order. Returns false unless each is a
 * string, not empty, whose letters all ignore ASCII's case or all heed it. */
bool word_list_add_regex(struct word_list *words, const struct node *root, uint32_t pattern);

/* The needles were found as literals. One that heeds the case of only some letters ignores it. */
void word_list_add_needles(struct word_list *words, const struct needles *needles);

void word_list_free(struct word_list *words);

#endif
