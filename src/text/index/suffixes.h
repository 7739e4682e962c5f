/* Sorted suffixes, and the trees that they are the leaves of. */
#ifndef TRAWL_TEXT_INDEX_SUFFIXES_H
#define TRAWL_TEXT_INDEX_SUFFIXES_H

#include "text/call.h"

enum builder { BY_DIVSUFSORT, BY_UKKONEN, BY_MCCREIGHT, BY_FARACH, BY_DAWG };

/* Checks a text against the limit of the builder that is named. */
static inline trawl_status choose_builder(const void *text, size_t length,
                                          bool has_place_for_result, const char *algorithm,
                                          bool takes_dawg, enum builder *builder) {
    const char *const names[] = {
        "divsufsort", "ukkonen", "mccreight", "farach", takes_dawg ? "dawg" : NULL, NULL};
    size_t choice;
    const trawl_status status = check_algorithm(TRAWL_OK, algorithm, names, &choice);
    *builder = (enum builder)choice;
    return status == TRAWL_OK
               ? check_text(text, length,
                            choice == BY_DIVSUFSORT ? LONGEST_TEXT : LONGEST_FOR_GRAPHS,
                            has_place_for_result)
               : status;
}

/* The builder is not the DAWG's. */
trawl_status sort_suffixes(struct string text, enum builder builder, uint32_t *suffixes);

trawl_status fill_lcp(struct string text, const uint32_t *suffixes, uint32_t *lcp);

struct suffix_array {
    struct string text;
    uint32_t *suffixes;
    uint32_t *lcp; /* has a last entry of 0, past the suffixes; NULL if it was not asked for */
};

trawl_status suffix_array_new(struct suffix_array *array, struct arena *arena, struct string text,
                              enum builder builder, bool has_lcp);

/* ---- Trees. The text ends with a least letter, so the empty suffix is a leaf too. ---- */

#define LEAF_DEPTH UINT32_MAX

/* Children are in the order of their letters. The root is node 0, which is no child or sibling. */
struct tree_node {
    uint32_t start; /* of some suffix below it */
    uint32_t depth;
    uint32_t parent, first_child, next_sibling;
    uint32_t link;
};

struct tree {
    struct string text;
    struct tree_node *nodes;
    uint32_t count;
};

/* A root alone, with room for the tree of that many suffixes. Its nodes are NULL when out of
 * memory. */
struct tree tree_new(struct arena *arena, struct string text, size_t suffixes);

static inline int tree_letter(const struct tree *tree, size_t at) {
    return at < tree->text.length ? tree->text.bytes[at] : -1;
}

/* 0 if there is none. */
uint32_t tree_child(const struct tree *tree, uint32_t node, int letter);

/* Puts a node on the edge above `child`, and returns it. */
uint32_t tree_split(struct tree *tree, uint32_t child, size_t depth);

uint32_t tree_add_leaf(struct tree *tree, uint32_t parent, size_t start);

/* The node after this one in preorder, among those from `top` down; or 0. */
uint32_t tree_next(const struct tree *tree, uint32_t node, uint32_t top);

/* Adds sorted suffixes to a root alone, whatever their letters. lcp[0] is not read. */
void tree_from_sorted(struct tree *tree, const uint32_t *suffixes, const uint32_t *lcp,
                      size_t count);

void grow_by_ukkonen(struct tree *tree);
void grow_by_mccreight(struct tree *tree);

/* Returns false when out of memory. */
bool sort_by_farach(struct string text, uint32_t *suffixes);

#endif
