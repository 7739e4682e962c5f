#include "support/expect.h"

static void expect_refusal(const char *regex, unsigned flags, trawl_status status,
                           const char *words) {
    trawl_builder *builder = trawl_builder_new();
    cr_assert_eq(trawl_builder_add(builder, "a+", 2, TRAWL_REGEX), TRAWL_OK);
    cr_assert_eq(trawl_builder_add(builder, regex, strlen(regex), flags), status, "%s", regex);
    cr_assert(strstr(trawl_builder_error(builder), words), "%s", trawl_builder_error(builder));
    cr_assert_eq(trawl_builder_add(builder, "b+", 2, TRAWL_REGEX), TRAWL_OK);
    trawl_matcher *matcher = finish_building(builder);
    struct matches found = {0};
    trawl_scan(matcher, "ab", 2, collect, &found);
    cr_assert_str_eq(matches_text(&found), "0[0,1) 1[1,2)");
    matches_free(&found);
    trawl_matcher_free(matcher);
}

Test(syntax, each_error_points_at_its_byte_and_leaves_the_builder_as_it_was) {
    static const char *const cases[][2] = {
        {"ab(c", "pattern 1, byte 2: this group is never closed"},
        {"ab)c", "byte 2: this bracket closes"},
        {"a[bc", "byte 1: this class is never"},
        {"a[]", "byte 1: this class is never"},
        {"a[z-a]", "byte 2: a range"},
        {"[a-\\d]", "byte 1: a range"},
        {"[[:alfa:]]", "byte 1: this names no POSIX"},
        {"a|*", "byte 2: there is nothing"},
        {"(?i)*", "byte 4: there is nothing"},
        {"a{3,2}", "byte 1: this repeat's least"},
        {"ab\\", "byte 2: the pattern ends"},
        {"a\\q", "byte 1: unknown escape"},
        {"[\\B]", "byte 1: this escape cannot stand in a class"},
        {"a\\x4", "byte 1: \\x takes"},
        {"\\x{100}", "byte 0: a code above FF"},
        {"(?u)\\x{D800}", "byte 4: this is the code of no"},
        {"\\pL", "byte 0: Unicode classes need"},
        {"(?u)\\p{Elvish}", "byte 4: this names no Unicode"},
        {"(?u)\\p{L", "byte 4: this names no Unicode"},
        {"(?iq)", "byte 3: expected one of the flags"},
        {"(?i", "byte 3: expected one of the flags"},
        {"(?P<a+b>c)", "byte 5: a group's name"},
        {"(?|(?<a>b)|(?<b>c))", "byte 14: an earlier group"},
        {"(a)\\1", "byte 3: backreferences are not supported: they"},
        {"(?P=a)", "byte 0: backreferences"},
        {"a(?=b\\K)", "byte 5: \\K cannot stand in look-around"},
        {"a(?<!b", "byte 1: this group is never closed"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        expect_refusal(cases[i][0], TRAWL_REGEX, TRAWL_ERROR_SYNTAX, cases[i][1]);
    }
}

Test(syntax, a_utf8_pattern_must_be_valid) {
    expect_refusal("ab\xE9", TRAWL_UTF8, TRAWL_ERROR_SYNTAX, "byte 2: this is not valid UTF-8");
    expect_refusal("\\.\xC0\x80", TRAWL_UTF8 | TRAWL_REGEX, TRAWL_ERROR_SYNTAX, "byte 2");
}

Test(syntax, nested_repeats_are_refused_before_they_are_written_out) {
    expect_refusal("((a{1000}){1000}){1000}", TRAWL_REGEX, TRAWL_ERROR_LIMIT,
                   "TRAWL_LIMIT_COMPILED_BYTES");
    expect_refusal("a{99999999999999999999}", TRAWL_REGEX, TRAWL_ERROR_LIMIT,
                   "TRAWL_LIMIT_REGEX_REPEAT");
}
