#include "core/verify_rules.h"

#include "core/verify.h"
#include "core/verify_answers.h"

#include <stdio.h>

enum { BY_REFERENCE = 1, BY_ENGINE = 2 };

static int mark_pattern(const trawl_match *match, void *finders) {
    ((uint8_t *)finders)[match->pattern] = BY_REFERENCE;
    return 0;
}

trawl_status which_check_open(struct which_check *check, const trawl_matcher *matcher,
                              const uint8_t *text, size_t length) {
    check->matcher = matcher;
    check->arena = (struct arena){.heap = matcher->for_callers};
    check->finders = arena_allocate(&check->arena, matcher->patterns.count, 1);
    struct reference_run *run = reference_open(matcher->reference, TRAWL_ALL_MATCHES, &check->arena,
                                               mark_pattern, check->finders);
    const trawl_status status = check->finders != NULL && run != NULL
                                    ? reference_write(run, text, length)
                                    : TRAWL_ERROR_MEMORY;
    return status == TRAWL_OK ? reference_finish(run) : status;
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
