/* Non-extendible repeats: O(n) past the sorting of suffixes.
 *
 * An interval of sorted suffixes that agree further than its neighbours cannot be extended to the
 * right. Whether it can to the left shows in the letters before them. Franek, Smyth and Tang learn
 * it from the intervals of the reversed text instead. */
#include "text/index/suffixes.h"

enum { AHEAD = 32 };

struct interval {
    uint32_t length, first_rank;
    uint32_t first_start;
    uint32_t
        varied; /* the most letters that some of its suffixes share while those before differ */
};

struct walk {
    struct suffix_array array;
    /* By start, a length at which a repeat cannot be extended to the left; NULL to use the letters.
     */
    uint32_t *varied;
    trawl_status (*visit)(struct walk *walk, struct interval interval, size_t count);
    struct listener listener;
};

static void absorb(struct interval *whole, struct interval part) {
    whole->first_start = (uint32_t)min_size(whole->first_start, part.first_start);
    whole->varied = (uint32_t)max_size(whole->varied, part.varied);
}

static int letter_before(const struct suffix_array *array, size_t rank) {
    return rank < array->text.length && array->suffixes[rank] > 0
               ? array->text.bytes[array->suffixes[rank] - 1]
               : -1;
}

static trawl_status visit_intervals(struct walk *walk, struct arena *arena,
                                    const uint32_t *varied) {
    const struct suffix_array *array = &walk->array;
    const size_t n = array->text.length;
    struct interval *stack = arena_allocate(arena, n + 1, sizeof *stack); /* seldom touched far */
    struct interval *top = stack;
    trawl_status status = stack != NULL ? TRAWL_OK : TRAWL_ERROR_MEMORY;
    for (uint32_t rank = 0; rank < n && status == TRAWL_OK; rank++) {
        __builtin_prefetch(array->text.bytes + array->suffixes[min_size(rank + AHEAD, n - 1)]);
        const uint32_t shared = array->lcp[rank + 1];
        struct interval last = {shared, rank, array->suffixes[rank],
                                varied != NULL ? varied[array->suffixes[rank]] : 0};
        for (; top->length > shared && status == TRAWL_OK; last = *top--) {
            absorb(top, last);
            status = walk->visit(walk, *top, rank + 1 - top->first_rank);
        }
        if (top->length < shared) {
            *++top = (struct interval){shared, last.first_rank, last.first_start, last.varied};
        }
        absorb(top, last);
        if (varied == NULL && letter_before(array, rank) != letter_before(array, rank + 1)) {
            top->varied = (uint32_t)max_size(top->varied, shared);
        }
    }
    arena_release(arena, stack);
    return status;
}

/* A prefix of what cannot be extended to the left cannot be either. */
static trawl_status tell_if_varied(struct walk *walk, struct interval interval, size_t count) {
    return interval.varied >= interval.length
               ? tell(walk->listener, (trawl_text_record){.start = interval.first_start,
                                                          .length = interval.length,
                                                          .count = count})
               : TRAWL_OK;
}

static trawl_status note_mirrored(struct walk *walk, struct interval interval, size_t count) {
    (void)count;
    uint32_t *varied =
        &walk->varied[walk->array.text.length - interval.first_start - interval.length];
    *varied = (uint32_t)max_size(*varied, interval.length);
    return TRAWL_OK;
}

static trawl_status study_mirror(struct string text, uint32_t *varied) {
    struct arena arena = {0};
    struct walk walk = {.varied = varied, .visit = note_mirrored};
    const struct string mirror = reversed(&arena, text);
    const trawl_status status =
        mirror.bytes != NULL && varied != NULL
            ? suffix_array_new(&walk.array, &arena, mirror, BY_DIVSUFSORT, true)
            : TRAWL_ERROR_MEMORY;
    return finish(&arena, status == TRAWL_OK ? visit_intervals(&walk, &arena, NULL) : status);
}

trawl_status trawl_text_repeats(const void *text, size_t length, const char *algorithm,
                                trawl_text_on_record on_record, void *user) {
    static const char *const names[] = {"intervals", "franek-smyth-tang", NULL};
    size_t choice;
    struct arena arena = {0};
    struct walk walk = {.visit = tell_if_varied, .listener = {on_record, user}};
    trawl_status status = check_algorithm(check_text(text, length, LONGEST_TEXT, on_record != NULL),
                                          algorithm, names, &choice);
    if (status == TRAWL_OK && choice == 1) {
        walk.varied = new_numbers(&arena, length);
        status = study_mirror(string_of(text, length), walk.varied);
    }
    status = status == TRAWL_OK ? suffix_array_new(&walk.array, &arena, string_of(text, length),
                                                   BY_DIVSUFSORT, true)
                                : status;
    return finish(&arena,
                  status == TRAWL_OK ? visit_intervals(&walk, &arena, walk.varied) : status);
}
