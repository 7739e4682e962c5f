#include "support/expect.h"

#define REGEX(text) PATTERN(text, TRAWL_REGEX)
#define WIDE(text) PATTERN(text, TRAWL_REGEX | TRAWL_UTF8)
#define FIRST(...) QUERY(TRAWL_LEFTMOST_FIRST, __VA_ARGS__)
#define LONGEST(...) QUERY(TRAWL_LEFTMOST_LONGEST, __VA_ARGS__)
#define ALL(...) QUERY(TRAWL_ALL_MATCHES, __VA_ARGS__)

Test(regex, modes_choose_among_alternatives) {
    expect(FIRST(REGEX("a|ab|abc")), "abc", "0[0,1)");
    expect(LONGEST(REGEX("a|ab|abc")), "abc", "0[0,3)");
    expect(ALL(REGEX("b|ab|abc")), "abc", "0[0,2) 0[0,3)");
}

Test(regex, repeats_are_greedy_unless_told) {
    expect(FIRST(REGEX("<.+>")), "<a><b>", "0[0,6)");
    expect(FIRST(REGEX("<.+?>")), "<a><b>", "0[0,3) 0[3,6)");
    expect(FIRST(REGEX("(?U)a{2,3}")), "aaaaa", "0[0,2) 0[2,4)");
    expect(FIRST(REGEX("a{,2}b")), "aaab", "0[1,4)");
    expect(FIRST(REGEX("a{x}")), "a{x}", "0[0,4)");
}

Test(regex, an_empty_match_does_not_follow_another_match) {
    expect(FIRST(REGEX("a*")), "baab", "0[0,0) 0[1,3) 0[4,4)");
}

Test(regex, mixes_with_literals) {
    expect(FIRST(PATTERN("a.", 0), REGEX("a.+")), "a.b ab", "0[0,2) 1[4,6)");
    expect(LONGEST(PATTERN("a.", 0), REGEX("a.+")), "a.b\na.", "1[0,3) 0[4,6)");
}

Test(regex, anchors_see_the_text_or_with_m_the_line) {
    expect(FIRST(REGEX("^a|b$")), "ab\nab", "0[0,1) 0[4,5)");
    expect(FIRST(REGEX("(?m)^b|a$")), "a\nb", "0[0,1) 0[2,3)");
    expect(FIRST(REGEX("(?mR)a$")), "a\r\n", "0[0,1)");
    expect_lines(FIRST(REGEX("\\Ab\\z"), REGEX("a\\sb")), "a\nb\nbb", "0[2,3)");
}

Test(regex, a_line_has_the_pattern_that_ends_first) {
    expect_lines(FIRST(REGEX("alpha.*omega"), REGEX("beta\\d+")), "alpha beta77 omega", "1[0,18)");
}

Test(regex, classes_and_escapes) {
    expect(FIRST(REGEX("[]a-][^]][[:xdigit:]][\\d_]\\x41\\x{42}\\t")), "]xf_AB\t", "0[0,7)");
    expect(FIRST(REGEX("(?x) a \\  [ b c ] # why\n d")), "a cd", "0[0,4)");
    expect(FIRST(REGEX("(?i)[^k]")), "kKx", "0[2,3)");
    expect(FIRST(WIDE("\\p{Greek}\\p{Lu}\\PN\\p{^Ll}")), "βЖxY", "0[0,6)");
}

Test(regex, whole_words_try_every_end) {
    expect(FIRST(PATTERN("a|ab", TRAWL_REGEX | TRAWL_WHOLE_WORD)), "ab abc", "0[0,2)");
    expect(FIRST(PATTERN("a|b", TRAWL_REGEX | TRAWL_WHOLE_LINE)), "ab\nb", "0[3,4)");
}

Test(regex, a_stream_finds_a_match_that_starts_at_a_write_s_end) {
    expect(FIRST(REGEX("[0-9]{1,2}s[a-f]*")),
           "xxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxxx7s", "0[64,66)");
}

Test(utf8, cases_may_differ_in_length) {
    const unsigned flags = TRAWL_UTF8 | TRAWL_CASELESS;
    expect(FIRST(PATTERN("ß", flags)), "aßb", "0[1,3)");
    expect(FIRST(PATTERN("ß", flags)), "aẞb", "0[1,4)");
    expect(FIRST(PATTERN("disk", flags)), "DIſ\u212A", "0[0,7)");
    expect(FIRST(PATTERN("disk", TRAWL_CASELESS)), "DIſ\u212A", "");
}

Test(utf8, words_are_unicode_only_when_asked) {
    expect(FIRST(PATTERN("up", TRAWL_UTF8 | TRAWL_WHOLE_WORD)), "яup «up»", "0[7,9)");
    expect(FIRST(PATTERN("up", TRAWL_WHOLE_WORD)), "яup", "0[2,4)");
    expect(FIRST(WIDE("\\b\\w+\\b")), "да, нет", "0[0,4) 0[6,12)");
}

Test(utf8, no_class_matches_invalid_bytes) {
    expect(FIRST(WIDE("[^a]+")), "b\xFF\xC0\x80я\xED\xA0\x80\xD1", "0[0,1) 0[4,6)");
    expect(FIRST(WIDE("(?-u:\\xFF).")), "\xFFя", "0[0,3)");
}

Test(utf8, an_empty_match_splits_no_character) {
    expect(FIRST(PATTERN("", TRAWL_UTF8)), "я", "0[0,0) 0[2,2)");
}

Test(utf8, caseless_cyrillic_is_looked_for_by_a_vector_kernel) {
    trawl_matcher *matcher =
        matcher_for(FIRST(PATTERN("ошибка", TRAWL_UTF8 | TRAWL_CASELESS)), NULL, NULL);
    cr_assert(strstr(trawl_matcher_explain(matcher), "a vector kernel looks for \"[Оо]"), "%s",
              trawl_matcher_explain(matcher));
    trawl_matcher_free(matcher);
}

Test(which, tells_the_patterns_that_a_leftmost_scan_would_hide) {
    const struct query queries[] = {FIRST(REGEX("a+b"), REGEX("b+"), REGEX("c+")),
                                    FIRST(PATTERN("aab", 0), PATTERN("b", 0), PATTERN("c", 0))};
    for (size_t i = 0; i < COUNT_OF(queries); i++) {
        trawl_matcher *matcher = matcher_for(queries[i], NULL, NULL);
        unsigned char matched[] = {7, 7, 7};
        cr_assert_eq(trawl_which(matcher, "aab", 3, matched, 3), TRAWL_OK);
        cr_assert_arr_eq(matched, "\1\1\0", 3);
        cr_assert_eq(trawl_which(matcher, "aab", 3, matched, 2), TRAWL_ERROR_ARGUMENT);
        trawl_matcher_free(matcher);
    }
}
