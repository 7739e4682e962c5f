/* trawl_scan_each_line. The trials of every engine also compare it with the reference. */
#include "support/expect.h"
#include "support/panel.h"
#include "support/texts.h"

static const char *found_in(const char *regex, const char *text) {
    const struct pattern pattern = {(const uint8_t *)regex, strlen(regex), TRAWL_REGEX};
    trawl_matcher *matcher = matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, pattern), NULL, NULL);
    struct matches found = {0};
    cr_assert_eq(trawl_scan_each_line(matcher, text, strlen(text), collect, &found), TRAWL_OK);
    const char *spelt = matches_text(&found);
    matches_free(&found);
    trawl_matcher_free(matcher);
    return spelt;
}

Test(each_line, is_searched_as_a_text_of_its_own) {
    cr_assert_str_eq(found_in("^a|b$", "aab\nab"), "0[0,1) 0[2,3) 0[4,5) 0[5,6)");
    cr_assert_str_eq(found_in("<[^>]*>|x", "x<x\n><>"), "0[0,1) 0[2,3) 0[5,7)");
    cr_assert_str_eq(found_in("a\\s*", "a \n a"), "0[0,2) 0[4,5)");
    cr_assert_str_eq(found_in("(?<!\\s)a", "a\na a"), "0[0,1) 0[2,3)");
    cr_assert_str_eq(found_in("a(?!\\sb)", "a\nb"), "0[0,1)");
    cr_assert_str_eq(found_in("a\\Kb*(?!cc)", "abcc\na\ncc"), "0[1,1) 0[6,6)");
    cr_assert_str_eq(found_in("x*", "\nx\n"), "0[0,0) 0[1,2)");
    cr_assert_str_eq(found_in("x*", ""), "");
}

Test(each_line, keeps_its_matches_through_stretches_that_are_crossed_and_those_that_are_not) {
    static uint8_t text[100000];
    struct random random = {1};
    fill_random(&random, text, sizeof text, "aaabbc \n");
    memset(text + 30000, 'c', 40000);
    struct panel panel;
    panel_open(&panel, QUERY(TRAWL_LEFTMOST_FIRST, PATTERN("a[^c]*b|cc", TRAWL_REGEX)));
    cr_assert(each_line_agrees(&panel, text, sizeof text));
    cr_assert_gt(panel.expected.count, 20000);
    panel_close(&panel);
}

static int stop_at_second(const trawl_match *match, void *calls) {
    (void)match;
    return ++*(int *)calls == 2;
}

Test(each_line, stops_when_it_is_asked_to) {
    static const struct pattern patterns[] = {PATTERN("a", 0), PATTERN("^a", TRAWL_REGEX),
                                              PATTERN("a\\s*", TRAWL_REGEX)};
    for (size_t i = 0; i < COUNT_OF(patterns); i++) {
        trawl_matcher *matcher = matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, patterns[i]), NULL, NULL);
        int calls = 0;
        cr_assert_eq(trawl_scan_each_line(matcher, "a\na\na", 5, stop_at_second, &calls),
                     TRAWL_STOPPED);
        cr_assert_eq(calls, 2);
        cr_assert_eq(trawl_scan_each_line(matcher, NULL, 1, stop_at_second, &calls),
                     TRAWL_ERROR_ARGUMENT);
        trawl_matcher_free(matcher);
    }
}
