/* trawl_is_match, trawl_count and trawl_find_from, for each kind of pattern. */
#include "core/matcher.h"
#include "support/expect.h"

static const struct pattern kinds[] = {PATTERN("disk", 0), PATTERN("d(i+)sk", TRAWL_REGEX),
                                       PATTERN("dusk", EDITS(1, HAMMING))};
static const char text[] = "a disk, a dork, a disk";

enum { LENGTH = sizeof text - 1, GROUPS = 3 };

static trawl_matcher *matcher_of(struct pattern pattern, trawl_mode mode, bool verifies) {
    trawl_builder *builder = builder_for(QUERY(mode, pattern), NULL, NULL);
    trawl_builder_set_verify(builder, verifies);
    return finish_building(builder);
}

/* Every kind, in every mode, with and without verifying. */
static void for_each_matcher(void (*check)(const trawl_matcher *)) {
    for (size_t i = 0; i < COUNT_OF(kinds) * 3 * 2; i++) {
        trawl_matcher *matcher = matcher_of(kinds[i / 6], (trawl_mode)(i / 2 % 3), i % 2);
        check(matcher);
        trawl_matcher_free(matcher);
    }
}

static void expect_answers(const trawl_matcher *matcher, const char *subject, size_t length,
                           uint64_t expected) {
    int found = -1;
    uint64_t count = 99;
    cr_assert_eq(trawl_is_match(matcher, subject, length, &found), TRAWL_OK);
    cr_assert_eq(trawl_count(matcher, subject, length, &count), TRAWL_OK);
    cr_assert(found == (expected > 0) && count == expected, "%s", trawl_matcher_explain(matcher));
}

/* The patterns all match four bytes. Groups past the first two are no pattern's. */
static void expect_start(const trawl_matcher *matcher, const char *subject, size_t length,
                         size_t from, uint64_t start) {
    const uint64_t end = start == TRAWL_UNSET ? TRAWL_UNSET : start + 4;
    const bool has_group = start != TRAWL_UNSET && trawl_group_count(matcher, 0) > 1;
    const trawl_span unset = {TRAWL_UNSET, TRAWL_UNSET};
    const trawl_span expected[GROUPS] = {
        {start, end}, has_group ? (trawl_span){start + 1, start + 2} : unset, unset};
    trawl_match match = {0};
    trawl_span groups[GROUPS] = {{0}};
    cr_assert_eq(trawl_find_from(matcher, subject, length, from, &match, groups, GROUPS), TRAWL_OK);
    cr_assert(match.start == start && match.end == end, "from %zu: %s", from,
              trawl_matcher_explain(matcher));
    cr_assert_arr_eq(groups, expected, sizeof groups);
}

static void check_lengths(const trawl_matcher *matcher) {
    expect_answers(matcher, text, LENGTH, 2);
    expect_answers(matcher, text, LENGTH - 1, 1);
    expect_answers(matcher, text, 5, 0);
    expect_answers(matcher, NULL, 0, 0);
    expect_start(matcher, text, LENGTH - 1, 3, TRAWL_UNSET);
    expect_start(matcher, NULL, 0, 0, TRAWL_UNSET);
}

Test(questions, are_answered_for_just_the_bytes_that_are_given) {
    for_each_matcher(check_lengths);
}

Test(questions, know_which_patterns_that_may_be_empty_match_any_text) {
    static const struct {
        struct pattern pattern;
        int found;
    } cases[] = {{PATTERN("", 0), 1},
                 {PATTERN("", TRAWL_WHOLE_WORD), 0},
                 {PATTERN("", TRAWL_WHOLE_LINE), 0},
                 {PATTERN("x*", TRAWL_REGEX), 1},
                 {PATTERN("x*", TRAWL_REGEX | TRAWL_WHOLE_LINE), 0},
                 {PATTERN("^x*$", TRAWL_REGEX), 0}};
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        trawl_matcher *matcher = matcher_of(cases[i].pattern, TRAWL_LEFTMOST_FIRST, false);
        int found = -1;
        cr_assert_eq(trawl_is_match(matcher, "disk", 4, &found), TRAWL_OK);
        cr_expect_eq(found, cases[i].found, "case %zu", i);
        trawl_matcher_free(matcher);
    }
}

static void check_starts(const trawl_matcher *matcher) {
    for (size_t from = 0; from <= LENGTH + 1; from++) {
        expect_start(matcher, text, LENGTH, from, from <= 2 ? 2 : from <= 18 ? 18 : TRAWL_UNSET);
    }
    expect_start(matcher, text, LENGTH, SIZE_MAX, TRAWL_UNSET);
}

Test(questions, find_the_first_match_that_starts_no_earlier_than_asked) {
    for_each_matcher(check_starts);
}

static void check_arguments(const trawl_matcher *matcher) {
    int found;
    uint64_t count;
    trawl_match match;
    trawl_span group;
    const trawl_status statuses[] = {
        trawl_is_match(NULL, text, LENGTH, &found),
        trawl_is_match(matcher, NULL, 1, &found),
        trawl_is_match(matcher, text, LENGTH, NULL),
        trawl_count(NULL, text, LENGTH, &count),
        trawl_count(matcher, NULL, 1, &count),
        trawl_count(matcher, text, LENGTH, NULL),
        trawl_scan_from(NULL, text, LENGTH, 1, count_match, &(size_t){0}),
        trawl_scan_from(matcher, NULL, 1, 1, count_match, &(size_t){0}),
        trawl_scan_from(matcher, text, LENGTH, 1, NULL, NULL),
        trawl_find_from(NULL, text, LENGTH, 0, &match, &group, 1),
        trawl_find_from(matcher, NULL, 1, 0, &match, &group, 1),
        trawl_find_from(matcher, text, LENGTH, 0, NULL, &group, 1),
        trawl_find_from(matcher, text, LENGTH, 0, &match, NULL, 1),
    };
    for (size_t i = 0; i < COUNT_OF(statuses); i++) {
        cr_assert_eq(statuses[i], TRAWL_ERROR_ARGUMENT, "call %zu", i);
    }
    cr_assert_eq(trawl_find_from(matcher, text, LENGTH, 3, &match, NULL, 0), TRAWL_OK);
    cr_assert_eq(match.start, 18);
}

Test(questions, refuse_null_pointers_but_need_no_groups) {
    for_each_matcher(check_arguments);
}

static void expect_start_from_one(struct pattern pattern, const char *subject, uint64_t start) {
    trawl_matcher *matcher = matcher_of(pattern, TRAWL_LEFTMOST_FIRST, false);
    trawl_match match;
    cr_assert_eq(trawl_find_from(matcher, subject, strlen(subject), 1, &match, NULL, 0), TRAWL_OK);
    cr_expect_eq(match.start, start, "%s", pattern.bytes);
    trawl_matcher_free(matcher);
}

Test(questions, let_assertions_see_the_text_before_the_start) {
    expect_start_from_one((struct pattern)PATTERN("^(a)", TRAWL_REGEX), "aa", TRAWL_UNSET);
    expect_start_from_one((struct pattern)PATTERN("(?m)^a", TRAWL_REGEX), "aa\na", 3);
    expect_start_from_one((struct pattern)PATTERN("\\b\\w+", TRAWL_REGEX), "ab cd", 3);
    expect_start_from_one((struct pattern)PATTERN("\\Bb", TRAWL_REGEX), "ab", 1);
    expect_start_from_one((struct pattern)PATTERN("$", TRAWL_REGEX), "a", 1);
    expect_start_from_one((struct pattern)PATTERN("log", TRAWL_WHOLE_WORD), "blog log", 5);
    expect_start_from_one((struct pattern)PATTERN("lug", TRAWL_WHOLE_WORD | EDITS(1, HAMMING)),
                          "blog log", 5);
}

static void check_scans_from(const trawl_matcher *matcher) {
    const size_t counts[][2] = {{0, 2}, {3, 1}, {18, 1}, {LENGTH, 0}, {SIZE_MAX, 0}};
    for (size_t i = 0; i < COUNT_OF(counts); i++) {
        uint64_t all = 0;
        struct matches found = {0};
        cr_assert_eq(trawl_count(matcher, text, LENGTH, &all), TRAWL_OK);
        cr_assert_eq(trawl_scan_from(matcher, text, LENGTH, counts[i][0], collect, &found),
                     TRAWL_OK);
        cr_assert_eq(found.count, counts[i][1] * all / 2, "from %zu", counts[i][0]);
        cr_assert(counts[i][1] != 1 || found.items[0].start == 18);
        matches_free(&found);
    }
}

Test(questions, scan_for_the_matches_that_start_no_earlier_than_asked) {
    for_each_matcher(check_scans_from);
}

enum call { IS_MATCH, COUNT, FIND_FROM, SCAN_FROM };

/* The matcher is given the reference of another pattern, so that its right answer looks wrong. */
static void expect_caught(struct pattern pattern, struct pattern other, enum call call,
                          const char *difference) {
    trawl_matcher *matcher = matcher_of(pattern, TRAWL_LEFTMOST_FIRST, true);
    trawl_matcher *lender = matcher_of(other, TRAWL_LEFTMOST_FIRST, true);
    trawl_span groups[GROUPS];
    matcher->reference = lender->reference;
    const trawl_status status =
        call == IS_MATCH    ? trawl_is_match(matcher, text, LENGTH, &(int){0})
        : call == SCAN_FROM ? trawl_scan_from(matcher, text, LENGTH, 3, count_match, &(size_t){0})
        : call == COUNT
            ? trawl_count(matcher, text, LENGTH, &(uint64_t){0})
            : trawl_find_from(matcher, text, LENGTH, 3, &(trawl_match){0}, groups, GROUPS);
    cr_expect_eq(status, TRAWL_ERROR_VERIFY);
    cr_expect(strstr(trawl_matcher_error(matcher), difference), "%s", trawl_matcher_error(matcher));
    trawl_matcher_free(matcher);
    trawl_matcher_free(lender);
}

Test(questions, that_are_answered_wrongly_are_caught_by_verify_mode) {
    const struct pattern absent = PATTERN("tape", 0);
    const struct pattern once = PATTERN("dork", 0);
    for (size_t i = 0; i < COUNT_OF(kinds); i++) {
        expect_caught(kinds[i], absent, IS_MATCH, "a match where the reference gave none");
        expect_caught(absent, kinds[i], IS_MATCH, "no match where the reference gave one");
        expect_caught(kinds[i], once, COUNT, "a count of 2 where the reference gave 1");
        expect_caught(kinds[i], once, FIND_FROM, "where the reference gave pattern 0 at [10,14)");
        expect_caught(kinds[i], once, SCAN_FROM, "where the reference gave pattern 0 at [10,14)");
        expect_caught(absent, kinds[i], FIND_FROM, "where the reference gave pattern 0 at [18,22)");
    }
    expect_caught(kinds[1], (struct pattern)PATTERN("d(i+s)k", TRAWL_REGEX), FIND_FROM,
                  "group 1 at [19,20) where the reference gave group 1 at [19,21)");
}
