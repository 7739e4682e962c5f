/* What a syntax allows, but not together with edits or in some mode. */
#include "syntax/trying.h"

Test(combinations, an_approximate_pattern_is_refused_what_edits_cannot_run) {
    static const refusal refusals[] = {
        {"abc(?=d)", "byte 3: an approximate pattern cannot have look-around"},
        {"abc(?>d)", "byte 3: an approximate pattern cannot have an atomic group"},
        {"abcd++", "byte 5: an approximate pattern cannot have a possessive repeat"},
        {"abc\\Kd", "byte 3: an approximate pattern cannot have \\K"},
        {"abc\\R", "byte 3: an approximate pattern cannot have \\R"},
        {"(*UTF)abc", "byte 0: an approximate pattern takes TRAWL_UTF8"},
    };
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_PERL);
    trawl_builder_set_max_errors(builder, 1);
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        expect_failure(builder, add_regex(builder, refusals[i][0], 0), TRAWL_ERROR_UNSUPPORTED,
                       refusals[i][1]);
    }
    trawl_builder_free(builder);
}

static trawl_matcher *with_one_error(trawl_syntax syntax, const char *regex) {
    trawl_builder *builder = builder_in(syntax);
    trawl_builder_set_mode(builder, TRAWL_ALL_MATCHES);
    trawl_builder_set_max_errors(builder, 1);
    cr_assert_eq(add_regex(builder, regex, 0), TRAWL_OK, "%s", trawl_builder_error(builder));
    return finish_building(builder);
}

Test(combinations, an_approximate_pattern_has_perls_anchors_and_loops) {
    static const char *const twins[][2] = {
        {"abab$", "abab\\Z"}, {"a(b|)*aa", "ab*aa"}, {"ab(a*b*)+ba", "ab[ab]*ba"}};
    for (size_t i = 0; i < COUNT_OF(twins); i++) {
        trawl_matcher *perl = with_one_error(TRAWL_SYNTAX_PERL, twins[i][0]);
        trawl_matcher *plain = with_one_error(TRAWL_SYNTAX_DEFAULT, twins[i][1]);
        for (size_t index = 0; index < strings_up_to(6, 3); index++) {
            uint8_t text[8];
            const size_t length = nth_string(index, 3, text);
            struct matches found = {0};
            struct matches expected = {0};
            cr_assert_eq(trawl_scan(perl, text, length, collect, &found), TRAWL_OK);
            cr_assert_eq(trawl_scan(plain, text, length, collect, &expected), TRAWL_OK);
            cr_assert(matches_equal(&found, &expected), "%s", twins[i][0]);
            matches_free(&found);
            matches_free(&expected);
        }
        trawl_matcher_free(perl);
        trawl_matcher_free(plain);
    }
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_PERL);
    trawl_builder_set_max_errors(builder, 1);
    cr_assert_str_eq(outcome(builder, "(?m)^hello(?-m)$", 0, "hello\nhallo\n"), "<hallo>");
}

Test(combinations, keep_is_refused_outside_leftmost_first) {
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_PERL);
    trawl_matcher *matcher;
    cr_assert_eq(add_regex(builder, "x(?=y)", 0), TRAWL_OK);
    cr_assert_eq(add_regex(builder, "a\\Kb", 0), TRAWL_OK);
    for (unsigned mode = TRAWL_LEFTMOST_LONGEST; mode <= TRAWL_ALL_MATCHES; mode++) {
        trawl_builder_set_mode(builder, (trawl_mode)mode);
        expect_failure(builder, trawl_builder_build(builder, &matcher), TRAWL_ERROR_UNSUPPORTED,
                       "pattern 1: \\K is supported only in TRAWL_LEFTMOST_FIRST");
    }
    trawl_builder_set_mode(builder, TRAWL_LEFTMOST_FIRST);
    cr_assert_str_eq(outcome(builder, "z", 0, "b ab"), "<b>");
}

Test(combinations, look_around_shares_no_matcher_with_an_approximate_pattern) {
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_DEFAULT);
    trawl_matcher *matcher;
    cr_assert_eq(add_regex(builder, "x(?=y)", 0), TRAWL_OK);
    trawl_builder_set_max_errors(builder, 1);
    cr_assert_eq(add_regex(builder, "hello", 0), TRAWL_OK);
    expect_failure(builder, trawl_builder_build(builder, &matcher), TRAWL_ERROR_UNSUPPORTED,
                   "cannot share a matcher with pattern 1, which is approximate");
    trawl_builder_free(builder);
}

Test(combinations, perls_word_edges_go_with_edits_and_beside_them) {
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_PERL);
    cr_assert_eq(add_regex(builder, "\\bab\\b", TRAWL_UTF8), TRAWL_OK);
    trawl_builder_set_max_errors(builder, 1);
    cr_assert_eq(add_regex(builder, "\\bhello\\b", TRAWL_UTF8), TRAWL_OK);
    trawl_matcher *matcher = finish_building(builder);
    struct matches found = {0};
    cr_assert_eq(trawl_scan(matcher, "abc ab hallo", 12, collect, &found), TRAWL_OK);
    cr_assert_str_eq(matches_text(&found), "0[4,6) 1[7,12)~1");
    matches_free(&found);
    trawl_matcher_free(matcher);
}
