#include "support/expect.h"
#include "support/regexes.h"
#include "support/trees.h"

#include <stdio.h>

enum { GROUPS = 8 };

static void expect_groups(const char *regex, trawl_mode mode, const char *text,
                          const char *expected) {
    const struct pattern pattern = regex_from(regex, TRAWL_UTF8);
    for (size_t by_nfa = 0; by_nfa < 2; by_nfa++) {
        trawl_matcher *matcher = matcher_for(QUERY(mode, pattern), NULL, by_nfa ? "nfa" : NULL);
        trawl_match match;
        trawl_span groups[GROUPS];
        cr_assert_eq(trawl_find(matcher, text, strlen(text), &match, groups, GROUPS), TRAWL_OK);
        char found[256] = "";
        for (size_t i = 0; i < trawl_group_count(matcher, 0); i++) {
            bool is_set = groups[i].start != TRAWL_UNSET;
            (void)snprintf(found + strlen(found), 64, is_set ? "(%.*s)" : "-",
                           (int)(groups[i].end - groups[i].start),
                           text + (is_set ? groups[i].start : 0));
        }
        cr_assert_str_eq(found, expected);
        cr_assert_eq(groups[GROUPS - 1].end, TRAWL_UNSET);
        trawl_matcher_free(matcher);
    }
}

Test(captures, follow_the_preferred_way) {
    expect_groups("(\\w+)=(\\d+)?(x)?", TRAWL_LEFTMOST_FIRST, "- имя=42", "(имя=42)(имя)(42)-");
    expect_groups("(a|ab)(c|bcd)?", TRAWL_LEFTMOST_FIRST, "abc", "(a)(a)-");
    expect_groups("(a|ab)(c|bcd)?", TRAWL_LEFTMOST_LONGEST, "abc", "(abc)(ab)(c)");
    expect_groups("(?:(a)|b)*(.+)(.)", TRAWL_LEFTMOST_FIRST, "abяж", "(abяж)(a)(я)(ж)");
    expect_groups("(a*)+b", TRAWL_LEFTMOST_FIRST, "aab", "(aab)(aa)");
    expect_groups("(a)b", TRAWL_LEFTMOST_FIRST, "ac", "--");
}

Test(captures, are_found_by_name_and_refuse_a_false_match) {
    trawl_matcher *matcher = matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("(x)", 0),
                                               PATTERN("(?P<key>a)(b)(?<value>c)", TRAWL_REGEX)),
                                         NULL, NULL);
    cr_assert(trawl_group_count(matcher, 0) == 1 && trawl_group_count(matcher, 1) == 4 &&
              trawl_group_count(matcher, 2) == 0);
    cr_assert(trawl_group_number(matcher, 1, "value") == 3 &&
              trawl_group_number(matcher, 1, "") == 0);
    cr_assert_str_eq(trawl_group_name(matcher, 1, 1), "key");
    cr_assert(trawl_group_name(matcher, 1, 2) == NULL && trawl_group_name(matcher, 1, 4) == NULL);
    trawl_span groups[2];
    cr_assert_eq(
        trawl_captures(matcher, "abd", 3, &(trawl_match){.end = 3, .pattern = 1}, groups, 2),
        TRAWL_ERROR_ARGUMENT);
    cr_assert_eq(
        trawl_captures(matcher, "abc", 3, &(trawl_match){.end = 4, .pattern = 1}, groups, 2),
        TRAWL_ERROR_ARGUMENT);
    trawl_matcher_free(matcher);
}

Test(captures, are_the_same_by_backtracking_and_by_the_nfa) {
    for (uint64_t seed = 0; seed < 3000; seed++) {
        struct random random = {seed};
        struct trial trial = regex_trial_new(&random, (struct regex_style){.most_patterns = 2,
                                                                           .most_items = 5,
                                                                           .most_text_length = 80,
                                                                           .is_wide = seed % 2});
        trawl_matcher *matchers[] = {matcher_for(trial.query, NULL, NULL),
                                     matcher_for(trial.query, NULL, "nfa")};
        struct matches found = {0};
        trawl_scan(matchers[0], trial.text, trial.length, collect, &found);
        for (size_t i = 0; i <= found.count; i++) {
            trawl_span groups[2][GROUPS];
            trawl_match first;
            for (size_t k = 0; k < 2; k++) {
                cr_assert_eq(i < found.count ? trawl_captures(matchers[k], trial.text, trial.length,
                                                              &found.items[i], groups[k], GROUPS)
                                             : trawl_find(matchers[k], trial.text, trial.length,
                                                          &first, groups[k], GROUPS),
                             TRAWL_OK, "seed %d", (int)seed);
            }
            cr_assert_arr_eq(groups[0], groups[1], sizeof groups[0], "seed %d", (int)seed);
        }
        matches_free(&found);
        trawl_matcher_free(matchers[0]);
        trawl_matcher_free(matchers[1]);
        trial_free(trial);
    }
}
