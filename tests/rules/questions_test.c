/* trawl_which_list, trawl_classify and trawl_builder_set_starts, for every kind of pattern. */
#include "core/matcher.h"
#include "support/expect.h"

#include <stdio.h>

enum { GROUPS = 3, MOST_LISTED = 8 };

static const char line[] = "login failed for bob from 10.0.0.7; disk eror on sda";

#define REGEX(text) PATTERN(text, TRAWL_REGEX)

static trawl_matcher *verified(struct query query, const char *engine, bool omits_starts) {
    trawl_builder *builder = builder_for(query, NULL, engine);
    trawl_builder_set_verify(builder, 1);
    trawl_builder_set_starts(builder, !omits_starts);
    return finish_building(builder);
}

/* Such as "1 3: 1[17,20) [17,18) -", which is the list, and then the first rule with its groups. */
static const char *answers(const trawl_matcher *matcher, const char *text) {
    static char out[256];
    uint32_t listed[MOST_LISTED];
    size_t count = 0;
    size_t used = 0;
    trawl_match match;
    trawl_span groups[GROUPS];
    cr_assert_eq(trawl_which_list(matcher, text, strlen(text), listed, MOST_LISTED, &count),
                 TRAWL_OK);
    cr_assert_eq(trawl_classify(matcher, text, strlen(text), &match, groups, GROUPS), TRAWL_OK,
                 "%s", trawl_matcher_error(matcher));
    for (size_t i = 0; i < count; i++) {
        used +=
            (size_t)snprintf(out + used, sizeof out - used, "%s%u", i > 0 ? " " : "", listed[i]);
    }
    used += (size_t)snprintf(out + used, sizeof out - used,
                             match.start == TRAWL_UNSET ? ":" : ": %u", match.pattern);
    for (size_t i = 0; i < GROUPS; i++) {
        used += (size_t)snprintf(out + used, sizeof out - used,
                                 groups[i].start == TRAWL_UNSET ? " -" : " [%u,%u)",
                                 (unsigned)groups[i].start, (unsigned)groups[i].end);
    }
    cr_assert(match.start == groups[0].start && match.end == groups[0].end);
    return out;
}

static void expect_answers(struct query query, const char *engine, const char *text,
                           const char *expected) {
    for (int omits_starts = 0; omits_starts < 2; omits_starts++) {
        trawl_matcher *matcher = verified(query, engine, omits_starts);
        cr_expect_str_eq(answers(matcher, text), expected);
        trawl_matcher_free(matcher);
    }
}

Test(classify, gives_the_lowest_rule_and_not_the_leftmost) {
    static const char *const engines[] = {"auto", "dfa", "nfa", "hash"};
    for (size_t i = 0; i < COUNT_OF(engines); i++) {
        expect_answers(QUERY(TRAWL_LEFTMOST_FIRST, REGEX("reboot"), REGEX("from (\\d+)(x)?\\S+"),
                             REGEX("^login"), REGEX("\\d{4}"), REGEX("\\w+")),
                       engines[i], line, "1 2 4: 1 [21,35) [26,28) -");
    }
}

Test(classify, gives_the_match_that_the_rule_would_have_alone_in_each_mode) {
    static const char *const expected[] = {"1 2: 1 [6,10) [6,10) -", "1 2: 1 [6,12) [6,12) -",
                                           "1 2: 1 [7,9) [7,9) -"};
    for (trawl_mode mode = 0; mode <= TRAWL_ALL_MATCHES; mode++) {
        const struct query query =
            QUERY(mode, REGEX("x+"), REGEX("(fail|failed|ai)"), REGEX("n fa?"));
        expect_answers(query, NULL, line, expected[mode]);
        expect_answers(query, "nfa", line, expected[mode]);
    }
}

Test(classify, takes_literals_and_approximate_patterns) {
    for (trawl_mode mode = 0; mode <= TRAWL_ALL_MATCHES; mode++) {
        expect_answers(
            QUERY(mode, PATTERN("tape", 0), PATTERN("O", TRAWL_CASELESS), PATTERN("log", 0)), NULL,
            line, "1 2: 1 [1,2) - -");
        expect_answers(
            QUERY(mode, PATTERN("tape", 0), PATTERN("disk error", EDITS(1, INDEL)), REGEX("(b)ob")),
            NULL, line, "1 2: 1 [36,45) - -");
        expect_answers(QUERY(mode, REGEX("(b)ob"), PATTERN("logon", EDITS(1, HAMMING))), NULL, line,
                       "0 1: 0 [17,20) [17,18) -");
    }
}

Test(classify, takes_look_around_and_a_kept_start) {
    expect_answers(QUERY(TRAWL_LEFTMOST_FIRST, REGEX("for (?!bob)\\w+"),
                         REGEX("(for) \\K\\w+(?= (\\w+))"), REGEX("(?<=on )sda")),
                   NULL, line, "1 2: 1 [17,20) [13,16) [21,25)");
}

Test(classify, leaves_all_unset_without_a_match) {
    expect_answers(QUERY(TRAWL_LEFTMOST_FIRST, REGEX("(for) alice"), REGEX("^disk")), NULL, line,
                   ": - - -");
    expect_answers(QUERY(TRAWL_LEFTMOST_FIRST, REGEX("(for) alice")), NULL, line, ": - - -");
    expect_answers((struct query){0}, NULL, line, ": - - -");
}

Test(classify, finds_an_empty_match_in_an_empty_text) {
    expect_answers(QUERY(TRAWL_LEFTMOST_FIRST, REGEX("a+"), REGEX("(b*)$"), REGEX("c?")), NULL, "",
                   "1 2: 1 [0,0) [0,0) -");
}

/* The first rule's repeat cannot take the whole way to its word. */
Test(which_list, holds_a_loose_anchor_to_its_count_and_its_line) {
    const struct query query = QUERY(TRAWL_LEFTMOST_FIRST, REGEX("^.{0,35}?disk"),
                                     REGEX("^.{0,35}?\\s?disk"), REGEX("^.*sda"));
    expect_answers(query, NULL, line, "1 2: 1 [0,40) - -");
    expect_answers(query, NULL, "\n\ndisk sda", ": - - -");
}

Test(which_list, counts_past_its_capacity_and_writes_no_further) {
    trawl_matcher *matcher = verified(
        QUERY(TRAWL_LEFTMOST_FIRST, REGEX("sd."), REGEX("x+y"), REGEX("b.b"), REGEX("\\d")), NULL,
        false);
    uint32_t listed[] = {9, 9, 9};
    size_t count = 0;
    cr_assert_eq(trawl_which_list(matcher, line, sizeof line - 1, listed, 2, &count), TRAWL_OK);
    cr_assert(count == 3 && listed[0] == 0 && listed[1] == 2 && listed[2] == 9);
    cr_assert_eq(trawl_which_list(matcher, line, sizeof line - 1, NULL, 0, &count), TRAWL_OK);
    cr_assert_eq(count, 3);
    cr_assert_eq(trawl_which_list(matcher, NULL, 0, listed, 3, &count), TRAWL_OK);
    cr_assert_eq(count, 0);
    trawl_matcher_free(matcher);
}

Test(which_list, and_classify_refuse_null_pointers) {
    trawl_matcher *matcher =
        verified(QUERY(TRAWL_LEFTMOST_FIRST, REGEX("a."), REGEX("b.")), NULL, false);
    uint32_t listed[2];
    size_t count = 0;
    trawl_match match;
    cr_expect_eq(trawl_which_list(NULL, "a", 1, listed, 2, &count), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_which_list(matcher, NULL, 1, listed, 2, &count), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_which_list(matcher, "a", 1, NULL, 2, &count), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_which_list(matcher, "a", 1, listed, 2, NULL), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_classify(NULL, "a", 1, &match, NULL, 0), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_classify(matcher, NULL, 1, &match, NULL, 0), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_classify(matcher, "a", 1, NULL, NULL, 0), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_classify(matcher, "a", 1, &match, NULL, 1), TRAWL_ERROR_ARGUMENT);
    cr_expect_eq(trawl_builder_set_starts(NULL, 0), TRAWL_ERROR_ARGUMENT);
    cr_expect(trawl_classify(matcher, "xbc", 3, &match, NULL, 0) == TRAWL_OK && match.pattern == 1);
    trawl_matcher_free(matcher);
}

/* The matcher is given the reference of other patterns, so that its right answer looks wrong. */
static void expect_caught(struct query other, bool classifies, const char *difference) {
    trawl_matcher *matcher = verified(QUERY(other.mode, REGEX("x+y"), REGEX("(b.)b")), NULL, false);
    trawl_matcher *lender = verified(other, NULL, false);
    trawl_span groups[GROUPS];
    matcher->reference = lender->reference;
    cr_expect_eq(
        classifies
            ? trawl_classify(matcher, line, sizeof line - 1, &(trawl_match){0}, groups, GROUPS)
            : trawl_which_list(matcher, line, sizeof line - 1, NULL, 0, &(size_t){0}),
        TRAWL_ERROR_VERIFY);
    cr_expect(strstr(trawl_matcher_error(matcher), difference), "%s", trawl_matcher_error(matcher));
    trawl_matcher_free(matcher);
    trawl_matcher_free(lender);
}

Test(which_list, and_classify_are_checked_by_verify_mode) {
    const struct query more = QUERY(TRAWL_LEFTMOST_FIRST, REGEX("sd."), REGEX("(b.)b"));
    expect_caught(more, false, "no match of pattern 0 where the reference gave one");
    expect_caught(more, true, "where the reference gave pattern 0 at [49,52)");
    expect_caught(QUERY(TRAWL_LEFTMOST_FIRST, REGEX("x+y"), REGEX("x+z")), false,
                  "a match of pattern 1 where the reference gave none");
    expect_caught(QUERY(TRAWL_LEFTMOST_FIRST, REGEX("x+y"), REGEX("(b).b")), true,
                  "group 1 at [17,19) where the reference gave group 1 at [17,18)");
}

Test(starts, are_left_out_only_of_scans_for_all_matches) {
    for (trawl_mode mode = 0; mode <= TRAWL_ALL_MATCHES; mode++) {
        trawl_matcher *matcher = verified(QUERY(mode, REGEX("\\w+ failed")), NULL, true);
        struct matches found = {0};
        trawl_match first;
        trawl_match best;
        cr_assert_eq(trawl_scan(matcher, line, sizeof line - 1, collect, &found), TRAWL_OK);
        cr_assert_eq(trawl_find(matcher, line, sizeof line - 1, &first, NULL, 0), TRAWL_OK);
        cr_assert_eq(trawl_find_best(matcher, line, sizeof line - 1, &best), TRAWL_OK);
        cr_assert(found.count == 1 && found.items[0].end == 12);
        cr_expect_eq(found.items[0].start, mode == TRAWL_ALL_MATCHES ? TRAWL_UNSET : 0);
        cr_expect(first.start == 0 && first.end == 12 && best.start == 0 && best.end == 12);
        matches_free(&found);
        trawl_matcher_free(matcher);
    }
}
