/* Questions to an index. Counting takes O(m log n) in sorted suffixes, and O(m) in a DAWG. */
#include "base/sort.h"
#include "text/index/dawg.h"
#include "text/index/suffixes.h"

struct trawl_text_index {
    struct arena arena; /* owns the index too */
    struct suffix_array array;
    struct dawg dawg; /* is used if it has states */
};

trawl_status trawl_text_index_new(const void *text, size_t length, const char *algorithm,
                                  trawl_text_index **out) {
    enum builder builder;
    trawl_status status = choose_builder(text, length, out != NULL, algorithm, true, &builder);
    if (out == NULL) {
        return status;
    }
    struct arena arena = {0};
    *out = status == TRAWL_OK ? arena_allocate(&arena, 1, sizeof **out) : NULL;
    if (*out == NULL) {
        return finish(&arena, status == TRAWL_OK ? TRAWL_ERROR_MEMORY : status);
    }
    if (builder != BY_DAWG) {
        status = suffix_array_new(&(*out)->array, &arena, string_of(text, length), builder, false);
    } else if (!dawg_build(&(*out)->dawg, &arena, string_of(text, length))) {
        status = TRAWL_ERROR_MEMORY;
    }
    (*out)->arena = arena;
    *out = status == TRAWL_OK ? *out : NULL;
    return status == TRAWL_OK ? status : finish(&arena, status);
}

void trawl_text_index_free(trawl_text_index *index) {
    if (index != NULL) {
        arena_free(&index->arena);
    }
}

/* The first suffix that sorts after the pattern, or with `is_past` unset, not before it. */
static size_t bound(const struct suffix_array *array, struct string pattern, bool is_past) {
    size_t low = 0;
    for (size_t high = array->text.length; low < high;) {
        const size_t middle = low + (high - low) / 2;
        const size_t left = array->text.length - array->suffixes[middle];
        const int order = memcmp(array->text.bytes + array->suffixes[middle], pattern.bytes,
                                 min_size(left, pattern.length));
        const bool is_before = order < 0 || (order == 0 && (is_past || left < pattern.length));
        *(is_before ? &low : &high) = middle + is_before;
    }
    return low;
}

/* Each is `past_start` bytes after an occurrence's start. */
struct places {
    const uint32_t *items;
    size_t count, past_start;
};

static struct places places_of(const trawl_text_index *index, struct string pattern) {
    if (index->dawg.states != NULL) {
        const struct dawg_state *state = dawg_find(&index->dawg, pattern);
        return state != NULL ? (struct places){index->dawg.ends + state->ends_at, state->end_count,
                                               max_size(pattern.length, 1)}
                             : (struct places){index->dawg.ends, 0, 0};
    }
    const size_t first = bound(&index->array, pattern, false);
    return (struct places){index->array.suffixes + first,
                           bound(&index->array, pattern, true) - first, 0};
}

size_t trawl_text_count(const trawl_text_index *index, const void *pattern, size_t length) {
    return index != NULL && (pattern != NULL || length == 0)
               ? places_of(index, string_of(pattern, length)).count
               : 0;
}

trawl_status trawl_text_locate(const trawl_text_index *index, const void *pattern, size_t length,
                               trawl_text_on_record on_record, void *user) {
    trawl_status status = check_text(pattern, length, SIZE_MAX, index != NULL && on_record != NULL);
    if (status != TRAWL_OK) {
        return status;
    }
    struct arena arena = {0};
    const struct places places = places_of(index, string_of(pattern, length));
    uint32_t *sorted = new_numbers(&arena, places.count);
    if (sorted == NULL) {
        return finish(&arena, TRAWL_ERROR_MEMORY);
    }
    sort_ascending(memcpy(sorted, places.items, places.count * sizeof *sorted), places.count);
    for (size_t i = 0; i < places.count && status == TRAWL_OK; i++) {
        status =
            tell((struct listener){on_record, user},
                 (trawl_text_record){.start = sorted[i] - places.past_start, .length = length});
    }
    return finish(&arena, status);
}

/* Counting and locating need no LCP array, so an index keeps none. */
static trawl_status with_lcp(const trawl_text_index *index, bool has_place, struct arena *arena,
                             struct suffix_array *array) {
    const trawl_status status = check_text(NULL, 0, 0, index != NULL && has_place);
    if (status != TRAWL_OK || index->dawg.states != NULL) {
        return status;
    }
    *array = index->array;
    array->lcp = new_numbers(arena, array->text.length + 1);
    return array->lcp != NULL ? fill_lcp(array->text, array->suffixes, array->lcp)
                              : TRAWL_ERROR_MEMORY;
}

trawl_status trawl_text_distinct(const trawl_text_index *index, uint64_t *count) {
    struct arena arena = {0};
    struct suffix_array array = {0};
    const trawl_status status = with_lcp(index, count != NULL, &arena, &array);
    if (status == TRAWL_OK) {
        *count = index->dawg.states != NULL ? dawg_distinct(&index->dawg) : 0;
        for (size_t rank = 0; rank < array.text.length; rank++) {
            *count += array.text.length - array.suffixes[rank] - array.lcp[rank];
        }
    }
    return finish(&arena, status);
}

trawl_status trawl_text_longest_repeat(const trawl_text_index *index, trawl_text_record *repeat) {
    struct arena arena = {0};
    struct suffix_array array = {0};
    const trawl_status status = with_lcp(index, repeat != NULL, &arena, &array);
    if (status != TRAWL_OK) {
        return finish(&arena, status);
    }
    *repeat =
        index->dawg.states != NULL ? dawg_longest_repeat(&index->dawg) : (trawl_text_record){0};
    for (size_t rank = 1; rank < array.text.length; rank++) {
        const size_t start = min_size(array.suffixes[rank], array.suffixes[rank - 1]);
        if (array.lcp[rank] != repeat->length ? array.lcp[rank] > repeat->length
                                              : start < repeat->start) {
            *repeat = (trawl_text_record){.start = start, .length = array.lcp[rank]};
        }
    }
    if (repeat->length > 0 && array.lcp != NULL) {
        repeat->count =
            places_of(index, substring(array.text, repeat->start, repeat->start + repeat->length))
                .count;
    }
    return finish(&arena, status);
}
