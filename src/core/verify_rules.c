#include "core/verify_rules.h"

#include "core/verify.h"
#include "core/verify_answers.h"

#include <stdio.h>

enum { BY_REFERENCE = 1, BY_ENGINE = 2 };

static trawl_status run_reference(const trawl_matcher *matcher, struct arena *arena,
                                  const uint8_t *text, size_t length, trawl_on_match on_match,
                                  void *user) {
    struct reference_run *run =
        reference_open(matcher->reference, TRAWL_ALL_MATCHES, arena, on_match, user);
    const trawl_status status =
        run != NULL ? reference_write(run, text, length) : TRAWL_ERROR_MEMORY;
    return status == TRAWL_OK ? reference_finish(run) : status;
}

static int mark_pattern(const trawl_match *match, void *finders) {
    ((uint8_t *)finders)[match->pattern] = BY_REFERENCE;
    return 0;
}

trawl_status which_check_open(struct which_check *check, const trawl_matcher *matcher,
                              const uint8_t *text, size_t length) {
    check->matcher = matcher;
    check->arena = (struct arena){.heap = matcher->for_callers};
    check->finders = arena_allocate(&check->arena, matcher->patterns.count, 1);
    return check->finders != NULL
               ? run_reference(matcher, &check->arena, text, length, mark_pattern, check->finders)
               : TRAWL_ERROR_MEMORY;
}

void which_check_take(const uint32_t *patterns, size_t count, void *user) {
    const struct which_check *check = user;
    for (size_t i = 0; i < count; i++) {
        check->finders[patterns[i]] ^= BY_ENGINE;
    }
    check->take(patterns, count, check->user);
}

trawl_status which_check_close(struct which_check *check, trawl_status status) {
    for (size_t id = 0; id < check->matcher->patterns.count && status == TRAWL_OK; id++) {
        const unsigned finders = check->finders[id];
        if (finders == BY_REFERENCE || finders == BY_ENGINE) {
            char answer[DESCRIPTION_BYTES];
            (void)snprintf(answer, sizeof answer, "%s match of pattern %zu",
                           finders == BY_ENGINE ? "a" : "no", id);
            status = note_difference(check->matcher, answer, finders == BY_ENGINE ? "none" : "one");
        }
    }
    arena_free(&check->arena);
    return status;
}

static int expect_if_first(const trawl_match *match, void *user) {
    struct first_ends_check *check = user;
    if (!check->is_listed[match->pattern]) {
        check->is_listed[match->pattern] = true;
        check->expected[check->count++] = *match;
    }
    return 0;
}

trawl_status first_ends_check_open(struct first_ends_check *check, const trawl_matcher *matcher,
                                   const uint8_t *text, size_t length) {
    check->matcher = matcher;
    check->arena = (struct arena){.heap = matcher->for_callers};
    check->is_listed = arena_allocate(&check->arena, matcher->patterns.count, 1);
    check->expected =
        arena_allocate(&check->arena, matcher->patterns.count, sizeof *check->expected);
    return check->is_listed != NULL && check->expected != NULL
               ? run_reference(matcher, &check->arena, text, length, expect_if_first, check)
               : TRAWL_ERROR_MEMORY;
}

static const trawl_match *next_expected(const struct first_ends_check *check) {
    return check->compared < check->count ? &check->expected[check->compared] : NULL;
}

int first_ends_check_take(const trawl_match *match, void *user) {
    struct first_ends_check *check = user;
    const trawl_match *expected = next_expected(check);
    trawl_match own = *match;
    own.start = own.start == TRAWL_UNSET && expected != NULL ? expected->start : own.start;
    if (expected == NULL || !are_same_match(&own, expected)) {
        check->failure = note_different_matches(check->matcher, &own, expected);
        return 1;
    }
    check->compared++;
    return check->on_match(match, check->user);
}

trawl_status first_ends_check_close(struct first_ends_check *check, trawl_status status) {
    if (status == TRAWL_OK && next_expected(check) != NULL) {
        check->failure = note_different_matches(check->matcher, NULL, next_expected(check));
    }
    arena_free(&check->arena);
    return check->failure != TRAWL_OK ? check->failure : status;
}

trawl_status verify_classify(const trawl_matcher *matcher, const uint8_t *text, size_t length,
                             const trawl_match *match, const trawl_span *groups, size_t count) {
    struct arena arena = {.heap = matcher->for_callers};
    trawl_match expected;
    const trawl_status status = reference_classify(matcher->reference, (trawl_mode)matcher->goal,
                                                   &arena, text, length, &expected);
    arena_free(&arena);
    if (status != TRAWL_OK) {
        return status;
    }
    if (!are_same_match(match, &expected)) {
        return note_different_matches(matcher, match->start != TRAWL_UNSET ? match : NULL,
                                      expected.start != TRAWL_UNSET ? &expected : NULL);
    }
    return match->start != TRAWL_UNSET ? verify_groups(matcher, text, length, match, groups, count)
                                       : TRAWL_OK;
}
