/* The s-factorization of Lempel and Ziv: O(n) past the sorting of suffixes.
 *
 * Of the earlier suffixes, the one that agrees furthest is the nearest in sorted order on one side.
 */
#include "text/index/suffixes.h"

static trawl_status factorize(struct arena *arena, struct string text, struct listener listener) {
    struct suffix_array array;
    trawl_status status = suffix_array_new(&array, arena, text, BY_DIVSUFSORT, false);
    uint32_t(*neighbours)[2] = arena_allocate(arena, text.length, sizeof *neighbours);
    status = neighbours != NULL ? status : TRAWL_ERROR_MEMORY;
    /* The stack of ever later suffixes lies in the part of the array that has been read. */
    uint32_t *stack = array.suffixes;
    for (size_t rank = 0, height = 0; status == TRAWL_OK && rank <= text.length; rank++) {
        const uint32_t start = rank < text.length ? array.suffixes[rank] : NONE;
        for (; height > 0 && (start == NONE || stack[height - 1] > start); height--) {
            neighbours[stack[height - 1]][0] = height > 1 ? stack[height - 2] : NONE;
            neighbours[stack[height - 1]][1] = start;
        }
        if (start != NONE) {
            stack[height++] = start;
        }
    }
    for (size_t start = 0; status == TRAWL_OK && start < text.length;) {
        trawl_text_record factor = {.start = start, .other = start};
        for (size_t side = 0; side < 2; side++) {
            const uint32_t earlier = neighbours[start][side];
            const size_t length =
                earlier != NONE
                    ? agreement(text.bytes + earlier, text.bytes + start, text.length - start)
                    : 0;
            factor.other = length > factor.length ? earlier : factor.other;
            factor.length = max_size(factor.length, length);
        }
        start += factor.length = max_size(factor.length, 1);
        status = tell(listener, factor);
    }
    return status;
}

trawl_status trawl_text_lz(const void *text, size_t length, trawl_text_on_record on_record,
                           void *user) {
    struct arena arena = {0};
    const trawl_status status = check_text(text, length, LONGEST_TEXT, on_record != NULL);
    return finish(&arena, status == TRAWL_OK ? factorize(&arena, string_of(text, length),
                                                         (struct listener){on_record, user})
                                             : status);
}
