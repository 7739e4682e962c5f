/* What cannot be linear is refused, or under TRAWL_PREFILTER widened, and no more than need be. */
#include "syntax/trying.h"

Test(widening, is_named_as_the_way_out) {
    static const refusal refusals[] = {
        {"(a)\\1", "byte 3: backreferences"},
        {"(a)\\g{-1}", "byte 3: backreferences"},
        {"(?<n>a)\\k<n>", "byte 7: backreferences"},
        {"(?<n>a)(?P=n)", "byte 7: backreferences"},
        {"a(?R)?", "byte 1: recursion"},
        {"(a)(?1)", "byte 3: recursion and subroutine calls"},
        {"(?<n>a)\\g<n>", "byte 7: recursion"},
        {"(a)?(?(1)b|c)", "byte 4: conditions"},
        {"a(*SKIP)b", "byte 1: backtracking verbs"},
        {"a(*:name)", "byte 1: the verb (*MARK)"},
        {"a(*ACCEPT)", "byte 1: the verb (*ACCEPT)"},
        {"a|\\Gb", "byte 2: \\G"},
    };
    expect_refusals(TRAWL_SYNTAX_PERL, 0, refusals, COUNT_OF(refusals));
    for (size_t i = 0; i < COUNT_OF(refusals); i++) {
        trawl_builder *builder = builder_in(TRAWL_SYNTAX_PERL);
        expect_failure(builder, add_regex(builder, refusals[i][0], 0), TRAWL_ERROR_SYNTAX,
                       "with TRAWL_PREFILTER");
        cr_expect_eq(add_regex(builder, refusals[i][0], TRAWL_PREFILTER), TRAWL_OK);
        trawl_builder_free(builder);
    }
}

Test(widening, keeps_what_it_can) {
    static const example examples[] = {
        {"(a|b)\\1", "ac ab", "<ab> 1=a"},
        {"(^a\\b) \\1", "a ab", "<a a> 1=a"},
        {"(a)\\1", "aA", "none"},
        {"(a)(?i)\\1", "aA", "<aA> 1=a"},
        {"(a)(?i)(?1)", "aA", "none"},
        {"(?:\\1x|(a))+", "bxaax", "<aax> 1=a"},
        {"(?|(a)|(b))\\1", "bc ba", "<ba> 1=b"},
        {"(?:(?<n>a)|(?<n>b))\\k<n>", "bc ba", "<ba> n=b"},
        {"(a|b)(?!\\1).", "ab", "<ab> 1=a"},
        {"(a|b)(?=\\1).", "ac", "none"},
        {"(a)(?!b)\\1?.", "ab", "none"},
        {"(a|b)\\1*+b", "aab", "<aab> 1=a"},
        {"(a)b*+b\\1", "abba", "none"},
        {"(?(?=a)\\w|\\d)", "b1", "<1>"},
        {"(?(DEFINE)(?<n>\\d))x(?&n)", "xa 1x x1", "<x1>"},
        {"a(*ACCEPT)b", "b ac", "<a>"},
    };
    expect_examples(TRAWL_SYNTAX_PERL, TRAWL_PREFILTER, examples, COUNT_OF(examples));
    expect_examples(TRAWL_SYNTAX_BASIC, TRAWL_PREFILTER,
                    &(example){"\\([ab]\\)\\10", "a1 ab0", "<ab0> 1=a"}, 1);
}

static trawl_matcher *prefilter_in(trawl_syntax syntax, const char *regex) {
    trawl_builder *builder = builder_in(syntax);
    cr_assert_eq(add_regex(builder, regex, TRAWL_PREFILTER | TRAWL_UTF8 | TRAWL_STRAY_BYTES),
                 TRAWL_OK, "%s: %s", regex, trawl_builder_error(builder));
    return finish_building(builder);
}

/* Each has three groups, of which the second is named. Widening copies some and drops others. */
Test(widening, keeps_the_groups_as_written) {
    static const char *const regexes[] = {
        "((?<n>a))\\1\\k<n>(b)",        "(a)(?!(?<n>b)\\1)(c)",
        "\\3?(a)(?P<n>b(?1))(c)(?P=n)", "(?(DEFINE)(a)(?<n>b))(?&n)(c)",
        "(a)?(?(?=(?<n>b))b|(c))",      "(?|(a)|(b))\\1(?<n>c)(*ACCEPT)(d)",
    };
    for (size_t i = 0; i < 2 * COUNT_OF(regexes); i++) {
        const char *regex = regexes[i / 2];
        trawl_matcher *matcher =
            prefilter_in(i % 2 ? TRAWL_SYNTAX_PERL : TRAWL_SYNTAX_DEFAULT, regex);
        cr_expect_eq(trawl_group_count(matcher, 0), 4, "%s", regex);
        cr_expect_eq(trawl_group_number(matcher, 0, "n"), 2, "%s", regex);
        cr_expect_str_eq(trawl_group_name(matcher, 0, 2), "n", "%s", regex);
        cr_expect(!trawl_group_name(matcher, 0, 1) && !trawl_group_name(matcher, 0, 3), "%s",
                  regex);
        trawl_matcher_free(matcher);
    }
}

Test(widening, keeps_the_literals_in_every_syntax) {
    for (trawl_syntax syntax = 0; syntax <= TRAWL_SYNTAX_GROK; syntax++) {
        trawl_matcher *matcher =
            prefilter_in(syntax, syntax == TRAWL_SYNTAX_BASIC ? "\\(\\w\\+\\) rareword \\1"
                                                              : "(\\w+) rareword \\1");
        const char *plan = trawl_matcher_explain(matcher);
        cr_expect(strstr(plan, "strategy: required literal") && strstr(plan, "rareword"), "%s",
                  plan);
        cr_expect_eq(trawl_group_count(matcher, 0), 2);
        trawl_matcher_free(matcher);
    }
}

Test(widening, still_refuses_what_is_malformed) {
    static const refusal refusals[] = {
        {"(a)\\2", "byte 3: this refers to a group that"},
        {"(a)\\g{-2}", "byte 3: this refers to a group that"},
        {"(a)\\g0", "byte 3: this refers to a group that"},
        {"(?<n>a)(?&m)", "byte 7: this refers to a group that"},
        {"(a)\\k", "byte 3: this reference names no group"},
        {"(a)(?(1)b|c|d)", "byte 11: a condition has at most two"},
        {"(?()a)", "byte 2: a condition is"},
    };
    expect_refusals(TRAWL_SYNTAX_PERL, TRAWL_PREFILTER, refusals, COUNT_OF(refusals));
}
