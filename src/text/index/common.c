/* The longest common substring: O(n + m) past the sorting.
 *
 * The two are joined with nothing between, as every byte may be in them. So what a suffix of a
 * shares is cut off at a's end. */
#include "text/index/dawg.h"
#include "text/index/suffixes.h"

static size_t longest_shared(const struct suffix_array *both, size_t a_length) {
    size_t longest = 0;
    size_t with_a = 0; /* the most that this suffix shares with an earlier one of each */
    size_t with_b = 0;
    for (size_t rank = 0; rank < both->text.length; rank++) {
        const size_t left_in_a = excess(a_length, both->suffixes[rank]);
        with_a = min_size(with_a, both->lcp[rank]);
        with_b = min_size(with_b, both->lcp[rank]);
        longest = max_size(longest, left_in_a > 0 ? min_size(left_in_a, with_b) : with_a);
        with_a = max_size(with_a, left_in_a);
        with_b = left_in_a > 0 ? with_b : SIZE_MAX;
    }
    return longest;
}

static trawl_text_record first_shared(const struct suffix_array *both, size_t a_length,
                                      size_t length) {
    trawl_text_record best = {.start = SIZE_MAX};
    size_t in_a = SIZE_MAX; /* the first places among the suffixes that start alike */
    size_t in_b = SIZE_MAX;
    for (size_t rank = 0; rank < both->text.length; rank++) {
        const size_t start = both->suffixes[rank];
        in_a = start + length <= a_length ? min_size(in_a, start) : in_a;
        in_b = start >= a_length ? min_size(in_b, start - a_length) : in_b;
        if (both->lcp[rank + 1] < length) {
            best = in_b != SIZE_MAX && in_a < best.start
                       ? (trawl_text_record){.start = in_a, .length = length, .other = in_b}
                       : best;
            in_a = in_b = SIZE_MAX;
        }
    }
    return best;
}

static trawl_status find(struct arena *arena, struct string a, struct string b,
                         enum builder builder, trawl_text_record *common) {
    if (builder == BY_DAWG) {
        struct dawg dawg;
        if (!dawg_build(&dawg, arena, b)) {
            return TRAWL_ERROR_MEMORY;
        }
        *common = dawg_common(&dawg, a);
        return TRAWL_OK;
    }
    uint8_t *joined = arena_allocate(arena, a.length + b.length, 1);
    if (joined == NULL) {
        return TRAWL_ERROR_MEMORY;
    }
    memcpy(joined, a.bytes, a.length);
    memcpy(joined + a.length, b.bytes, b.length);
    struct suffix_array both;
    const trawl_status status =
        suffix_array_new(&both, arena, (struct string){joined, a.length + b.length}, builder, true);
    const size_t length = status == TRAWL_OK ? longest_shared(&both, a.length) : 0;
    *common = length > 0 ? first_shared(&both, a.length, length) : (trawl_text_record){0};
    return status;
}

trawl_status trawl_text_common(const void *a, size_t a_length, const void *b, size_t b_length,
                               const char *algorithm, trawl_text_record *common) {
    enum builder builder = BY_DIVSUFSORT;
    struct arena arena = {0};
    trawl_status status = check_text(a, a_length, LONGEST_TEXT, b != NULL || b_length == 0);
    status = status == TRAWL_OK ? choose_builder("", a_length + min_size(b_length, INT32_MAX),
                                                 common != NULL, algorithm, true, &builder)
                                : status;
    return finish(&arena, status == TRAWL_OK ? find(&arena, string_of(a, a_length),
                                                    string_of(b, b_length), builder, common)
                                             : status);
}
