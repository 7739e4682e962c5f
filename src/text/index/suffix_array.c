/* The suffix array, in O(n log n) by libdivsufsort or O(n) from a tree, and its LCP array in O(n).
 */
#include "text/index/suffixes.h"
#include <divsufsort.h>

enum { AHEAD = 32 }; /* places, to ask for what will be read at random */

trawl_status sort_suffixes(struct string text, enum builder builder, uint32_t *suffixes) {
    if (text.length == 0) {
        return TRAWL_OK;
    }
    if (builder == BY_DIVSUFSORT || builder == BY_FARACH) {
        const bool is_sorted = builder == BY_FARACH ? sort_by_farach(text, suffixes)
                                                    : divsufsort(text.bytes, (saidx_t *)suffixes,
                                                                 (saidx_t)text.length) == 0;
        return is_sorted ? TRAWL_OK : TRAWL_ERROR_MEMORY;
    }
    struct arena arena = {0};
    struct tree tree = tree_new(&arena, text, text.length + 1);
    if (tree.nodes == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    (builder == BY_UKKONEN ? grow_by_ukkonen : grow_by_mccreight)(&tree);
    for (uint32_t node = 0; (node = tree_next(&tree, node, 0)) != 0;) {
        if (tree.nodes[node].depth == LEAF_DEPTH && tree.nodes[node].start < text.length) {
            *suffixes++ = tree.nodes[node].start;
        }
    }
    return finish(&arena, TRAWL_OK);
}

/* Each entry first holds the suffix sorted before. One position on, at most one letter is lost. */
static void fill_by_position(struct string text, const uint32_t *suffixes, uint32_t *agreements) {
    const size_t n = text.length;
    for (size_t rank = 0; rank < n; rank++) {
        __builtin_prefetch(&agreements[suffixes[min_size(rank + AHEAD, n - 1)]], 1);
        agreements[suffixes[rank]] = rank > 0 ? suffixes[rank - 1] : (uint32_t)n;
    }
    for (size_t at = 0, agreed = 0; at < n; at++, agreed = excess(agreed, 1)) {
        __builtin_prefetch(
            text.bytes +
            min_size(agreements[min_size(at + AHEAD, n - 1)] + excess(agreed, AHEAD), n));
        const size_t other = agreements[at];
        agreed = other < n
                     ? agreed + agreement(text.bytes + at + agreed, text.bytes + other + agreed,
                                          n - max_size(at, other) - agreed)
                     : 0;
        agreements[at] = (uint32_t)agreed;
    }
}

trawl_status fill_lcp(struct string text, const uint32_t *suffixes, uint32_t *lcp) {
    struct arena arena = {0};
    uint32_t *by_position = new_numbers(&arena, text.length);
    if (by_position == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    fill_by_position(text, suffixes, by_position);
    for (size_t rank = 0; rank < text.length; rank++) {
        __builtin_prefetch(&by_position[suffixes[min_size(rank + AHEAD, text.length - 1)]]);
        lcp[rank] = by_position[suffixes[rank]];
    }
    return finish(&arena, TRAWL_OK);
}

trawl_status suffix_array_new(struct suffix_array *array, struct arena *arena, struct string text,
                              enum builder builder, bool has_lcp) {
    *array = (struct suffix_array){text, new_numbers(arena, text.length),
                                   has_lcp ? new_numbers(arena, text.length + 1) : NULL};
    if (array->suffixes == NULL || (has_lcp && array->lcp == NULL)) {
        return TRAWL_ERROR_MEMORY;
    }
    const trawl_status status = sort_suffixes(text, builder, array->suffixes);
    return status == TRAWL_OK && has_lcp ? fill_lcp(text, array->suffixes, array->lcp) : status;
}

trawl_status trawl_text_suffix_array(const void *text, size_t length, const char *algorithm,
                                     uint32_t *suffixes, uint32_t *lcp) {
    enum builder builder;
    trawl_status status =
        choose_builder(text, length, suffixes != NULL || length == 0, algorithm, false, &builder);
    status =
        status == TRAWL_OK ? sort_suffixes(string_of(text, length), builder, suffixes) : status;
    return finish(&(struct arena){0}, status == TRAWL_OK && lcp != NULL
                                          ? fill_lcp(string_of(text, length), suffixes, lcp)
                                          : status);
}
