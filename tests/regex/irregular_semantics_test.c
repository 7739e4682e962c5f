/* Look-around, atomic groups, \K, and Perl's anchors and loops, with answers that are spelt out. */
#include "core/matcher.h"
#include "support/expect.h"
#include "support/trees.h"

#include <stdio.h>

enum { GROUPS = 6 };

static struct pattern perl(const char *regex) {
    return regex_from(regex, IN_PERL);
}

static void expect_first(const char *regex, const char *text, const char *expected) {
    expect(QUERY(TRAWL_LEFTMOST_FIRST, perl(regex)), text, expected);
}

static const char *spelt(const trawl_span *groups, size_t count, const char *text) {
    static char out[256];
    out[0] = '\0';
    for (size_t i = 0; i < count; i++) {
        const bool is_set = groups[i].start != TRAWL_UNSET;
        (void)snprintf(out + strlen(out), 40, is_set ? "(%.*s)" : "-",
                       (int)(groups[i].end - groups[i].start),
                       text + (is_set ? groups[i].start : 0));
    }
    return out;
}

static void expect_groups_from(struct query query, const char *text, size_t from,
                               const char *expected) {
    struct panel panel;
    trawl_match match;
    trawl_span groups[GROUPS];
    panel_open(&panel, query);
    cr_assert_eq(
        trawl_find_from(panel.matchers[0], text, strlen(text), from, &match, groups, GROUPS),
        TRAWL_OK);
    cr_expect_str_eq(spelt(groups, trawl_group_count(panel.matchers[0], 0), text), expected);
    cr_expect(finds_agree(&panel, (const uint8_t *)text, strlen(text), from) &&
              captures_agree(&panel, (const uint8_t *)text, strlen(text)));
    panel_close(&panel);
}

static void expect_groups(const char *regex, const char *text, const char *expected) {
    expect_groups_from(QUERY(TRAWL_LEFTMOST_FIRST, perl(regex)), text, 0, expected);
}

Test(look_around, takes_nothing_and_may_read_any_distance) {
    expect_first("\\w+(?=::)", "a: b:: c", "0[3,4)");
    expect_first("a(?!bc)", "abc abd a", "0[4,5) 0[8,9)");
    expect_first("(?<=k\\w*=)\\d", "x=1 key=2 k=3", "0[8,9) 0[12,13)");
    expect_first("(?<!a+b)c", "aabc bc c", "0[6,7) 0[8,9)");
    expect_first("(?=.*1)(?=.*2)^.", "x21", "0[0,1)");
}

Test(look_around, nests_in_both_directions) {
    expect_first("(?<=a(?=bc))b", "ab abc", "0[4,5)");
    expect_first("a(?=.(?<!ab))", "ab ac", "0[3,4)");
    expect_first("(?<=(?<!xy)z(?!w(?<=zw)1))w", "xyzw zw1 zw2", "0[10,11)");
}

Test(look_around, sees_before_where_a_search_begins_but_not_beyond_a_line) {
    expect_groups_from(QUERY(TRAWL_LEFTMOST_FIRST, perl("(?<=(ab))c")), "abc", 2, "(c)(ab)");
    expect_first("a(?=\\nb)", "a\nb", "0[0,1)");
    expect_lines(QUERY(TRAWL_LEFTMOST_FIRST, perl("a(?=\\nb)|(?<=\\n)c")), "a\nb\nc", "");
    expect_lines(QUERY(TRAWL_LEFTMOST_FIRST, perl("(?<!a\\n)b(?![^x])")), "a\nb\nc", "0[2,3)");
}

Test(look_around, of_one_character_runs_in_streams) {
    static const char *const regexes[] = {"(?<![0-9])1(?![0-9])", "(?<=^|\\s)1(?=,|$)", "\\d++",
                                          "(?>\\d\\d){1,2}", "(?!<[0-9])\\d"};
    for (size_t i = 0; i < COUNT_OF(regexes); i++) {
        trawl_matcher *matcher =
            matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, perl(regexes[i])), NULL, NULL);
        cr_expect_not(matcher->regex->is_irregular, "%s", regexes[i]);
        trawl_matcher_free(matcher);
    }
    expect_first(regexes[0], "1 11 21 a1", "0[0,1) 0[9,10)");
    expect_first(regexes[1], "1,1, 1", "0[0,1) 0[5,6)");
    expect(QUERY(TRAWL_LEFTMOST_FIRST, regex_from("(?<=[а-я])\\d(?!é)", TRAWL_UTF8)), "я1é Я2 ж3è",
           "0[12,13)");
}

Test(look_around, keeps_the_groups_of_a_positive_one) {
    expect_groups("(?=(\\w+))(.)", "abc", "(a)(abc)(a)");
    expect_groups("(?!(b))(a)", "a", "(a)-(a)");
    expect_groups("(?:(?=(a)|(b)).)+", "abb", "(abb)(a)(b)");
    expect_groups("(?<=(b)|(ab))c", "abc", "(c)(b)-");
    expect_groups("(?<=(a+)(a?))b", "aaab", "(b)(aaa)()");
    expect_groups("(?|(?=(a+))|(b)).(?|x)?", "aa", "(a)(aa)");
}

Test(atomic_group, keeps_its_first_choice_in_every_mode) {
    expect_first("(?>a|ab)c", "abc ac", "0[4,6)");
    expect_first("(?:ab)*+ab", "ababab", "");
    expect_first("(?>a+?)b", "aab", "0[1,3)");
    expect(QUERY(TRAWL_LEFTMOST_LONGEST, perl("(?>a|ab)|x(?:a|ab)")), "ab xab", "0[0,1) 0[3,6)");
    expect(QUERY(TRAWL_ALL_MATCHES, perl("(?>a|ab)b?"), perl("b")), "ab", "0[0,1) 0[0,2) 1[1,2)");
    expect(QUERY(TRAWL_ALL_MATCHES, perl("a++")), "aaa", "0[0,3)");
    expect_groups_from(QUERY(TRAWL_LEFTMOST_LONGEST, perl("(?>(a|ab))(|b|bc)")), "abc", 0,
                       "(abc)(a)(bc)");
}

Test(keep, moves_the_start_that_is_reported_and_nothing_else) {
    expect_first("a\\Kb", "abab", "0[1,2) 0[3,4)");
    expect_first("a\\K", "aa", "0[1,1) 0[2,2)");
    expect_first("(?:a\\K)+b|c\\Kx|c", "aab c", "0[2,3) 0[4,5)");
    expect(QUERY(TRAWL_LEFTMOST_FIRST, perl("b"), perl("ab\\Kc")), "abc", "1[2,3)");
}

Test(keep, reports_the_groups_before_it) {
    const struct query query = QUERY(TRAWL_LEFTMOST_FIRST, perl("(\\w+)=\\K\\w"));
    expect_groups_from(query, "abc=d", 0, "(d)(abc)");
    expect_groups_from(query, "abc=d", 2, "(d)(c)");
    expect_groups_from(query, "abc=d", 3, "--");
}

Test(keep, leaves_captures_the_attempt_that_a_scan_made) {
    trawl_matcher *matcher =
        matcher_for(QUERY(TRAWL_LEFTMOST_FIRST, perl("(\\w+)=\\K\\w")), NULL, NULL);
    const char *text = "a=bc=d";
    trawl_span groups[2];
    cr_assert_eq(trawl_captures(matcher, text, 6, &(trawl_match){.start = 5, .end = 6}, groups, 2),
                 TRAWL_OK);
    cr_expect_str_eq(spelt(groups, 2, text), "(d)(c)");
    cr_expect_eq(trawl_captures(matcher, text, 6, &(trawl_match){.start = 3, .end = 4}, groups, 2),
                 TRAWL_ERROR_ARGUMENT);
    trawl_matcher_free(matcher);
}

Test(perl_anchors, treat_a_last_newline_as_the_end) {
    expect_first("a$", "a\na\n", "0[2,3)");
    expect_first("a$", "a\n\n", "");
    expect_first("$", "a\n", "0[1,1) 0[2,2)");
    expect_first("a$\\n", "a\na\n", "0[2,4)");
    expect_first("(?m)^", "a\n\n", "0[0,0) 0[2,2)");
    expect(QUERY(TRAWL_ALL_MATCHES, perl("\\s*$")), "a \n", "0[1,2) 0[1,3)");
    expect(QUERY(TRAWL_LEFTMOST_FIRST, regex_from("abc$", IN_PERL | EDITS(1, HAMMING))),
           "abx\nabx\n", "0[4,7)~1");
}

Test(perl_loops, end_with_a_round_that_takes_nothing) {
    expect_groups("(a*)+b", "aab", "(aab)()");
    expect_groups("(|a)*", "aa", "()()");
    expect_groups("(a||b)*", "ab", "(a)()");
    expect_groups("(?:(a?)(b?))*c", "abc", "(abc)()()");
    expect_groups("((a|)*?b?)*c", "abac", "(abac)()(a)");
}

Test(perl_loops, are_those_of_any_pattern_with_look_around) {
    expect_groups_from(QUERY(TRAWL_LEFTMOST_FIRST, regex_from("(a*)+b(?!cd)", 0)), "aab", 0,
                       "(aab)()");
    expect(QUERY(TRAWL_LEFTMOST_FIRST, regex_from("(?:a||b)*", 0), regex_from("x(?=yz)", 0)), "ab",
           "0[0,2)");
}

Test(opener, finds_the_attempts_behind_which_it_stands) {
    expect_first("(?<=ab)\\w", "ababab a", "0[2,3) 0[4,5)");
    expect_first("(?<=aa)a", "aaaaa", "0[2,3) 0[3,4) 0[4,5)");
    expect_first("aa\\Ka", "aaaaaa", "0[2,3) 0[5,6)");
    expect_first("(?<=id\\s)\\d*", "id 7 id_8 id ", "0[3,4) 0[13,13)");
    expect_first("\\b(?<=x.*id=)\\d", "id=1 x id=2", "0[10,11)");
    expect_lines(QUERY(TRAWL_LEFTMOST_FIRST, perl("(?<=id\\s)\\d*")), "id\n7\nid \nid\n", "0[5,8)");
}
