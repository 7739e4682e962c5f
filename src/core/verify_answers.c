#include "core/verify_answers.h"

#include "core/verify.h"

#include <inttypes.h>
#include <stdio.h>

static trawl_status find_by_reference(const trawl_matcher *matcher, const uint8_t *text,
                                      size_t length, size_t from, trawl_match *match) {
    struct arena arena = {.heap = matcher->for_callers};
    const trawl_status status = reference_find(matcher->reference, (trawl_mode)matcher->goal,
                                               &arena, text, length, from, match);
    arena_free(&arena);
    return status;
}

trawl_status verify_is_match(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                             bool found) {
    trawl_match expected;
    const trawl_status status = find_by_reference(matcher, text, length, 0, &expected);
    if (status != TRAWL_OK || found == (expected.start != TRAWL_UNSET)) {
        return status;
    }
    return note_difference(matcher, found ? "a match" : "no match", found ? "none" : "one");
}

static int add_one(const trawl_match *match, void *count) {
    (void)match;
    ++*(uint64_t *)count;
    return 0;
}

trawl_status verify_count(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                          uint64_t count) {
    struct arena arena = {.heap = matcher->for_callers};
    uint64_t expected = 0;
    struct reference_run *run =
        reference_open(matcher->reference, (trawl_mode)matcher->goal, &arena, add_one, &expected);
    trawl_status status = run != NULL ? reference_write(run, text, length) : TRAWL_ERROR_MEMORY;
    status = status == TRAWL_OK ? reference_finish(run) : status;
    arena_free(&arena);
    if (status != TRAWL_OK || count == expected) {
        return status;
    }
    char counts[2][DESCRIPTION_BYTES];
    (void)snprintf(counts[0], DESCRIPTION_BYTES, "a count of %" PRIu64, count);
    (void)snprintf(counts[1], DESCRIPTION_BYTES, "%" PRIu64, expected);
    return note_difference(matcher, counts[0], counts[1]);
}

trawl_status verify_find(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                         size_t from, const trawl_match *match, const trawl_span *groups,
                         size_t count) {
    trawl_match expected;
    const trawl_status status = find_by_reference(matcher, text, length, from, &expected);
    if (status != TRAWL_OK) {
        return status;
    }
    if (!are_same_match(match, &expected)) {
        return note_different_matches(matcher, match->start != TRAWL_UNSET ? match : NULL,
                                      expected.start != TRAWL_UNSET ? &expected : NULL);
    }
    return match->start != TRAWL_UNSET
               ? verify_groups_from(matcher, text, length, from, match, groups, count)
               : TRAWL_OK;
}

static void describe_group(char *out, size_t group, trawl_span span) {
    (void)snprintf(out, DESCRIPTION_BYTES,
                   span.start == TRAWL_UNSET ? "no group %zu"
                                             : "group %zu at [%" PRIu64 ",%" PRIu64 ")",
                   group, span.start, span.end);
}

trawl_status verify_groups_from(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                                size_t from, const trawl_match *match, const trawl_span *groups,
                                size_t count) {
    struct arena arena = {.heap = matcher->for_callers};
    trawl_span *expected = arena_allocate(&arena, count, sizeof *expected);
    trawl_status status = expected != NULL
                              ? reference_groups_from(matcher->reference, &arena, text, length,
                                                      from, match, expected, count)
                              : TRAWL_ERROR_MEMORY;
    for (size_t group = 0; group < count && status == TRAWL_OK; group++) {
        if (groups[group].start != expected[group].start ||
            groups[group].end != expected[group].end) {
            char spans[2][DESCRIPTION_BYTES];
            describe_group(spans[0], group, groups[group]);
            describe_group(spans[1], group, expected[group]);
            status = note_difference(matcher, spans[0], spans[1]);
        }
    }
    arena_free(&arena);
    return status;
}
