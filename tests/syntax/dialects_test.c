/* What each syntax means where they differ, and what each refuses. perl_test.py and basic_test.py
 * compare the rest with the originals. */
#include "syntax/trying.h"

#include <stdlib.h>
#include <unistd.h>

Test(dialects, one_spelling_means_what_each_syntax_says) {
    static const char *const cases[][6] = {
        /* The regex, the text, and then the default, Perl, basic and grok outcomes. */
        {"a++a", "aaa++a", "<aaa>", "none", "<a++a>", "none"},
        {"a$", "a\n", "none", "<a>", "none", "<a>"},
        {"^b", "a\nb", "none", "none", "none", "<b>"},
        {"\\<a", "<a", "<a>", "<<a>", "<a>", "<<a>"},
        {"a{,2}", "aa{,2}", "<aa>", "<a{,2}>", "<a{,2}>", "<aa>"},
        {"\\v", "v\n\v", "<\v>", "<\n>", "<v>", "<\n>"},
        {"\\h+", "h f", "< >", "< >", "none", "<f>"},
        {"(?m)a.", "a\nab", "<ab>", "<ab>", "none", "<a\n>"},
        {"a\\|b", "a|b", "<a|b>", "<a|b>", "<a>", "<a|b>"},
        {"a\\+", "aa+", "<a+>", "<a+>", "<aa>", "<a+>"},
        {"a\\{2\\}", "a{2}aa", "<a{2}>", "<a{2}>", "<aa>", "<a{2}>"},
        {"\\(a\\)", "(a)", "<(a)>", "<(a)>", "<a> 1=a", "<(a)>"},
        {"[\\n]", "n\n", "<\n>", "<\n>", "<n>", "<\n>"},
        {"[a[b]]", "b]", "<b]>", "<b]>", "<b]>", "<b>"},
        {"(?x)[a b]+", "a b", "<a>", "<a b>", "none", "<a b>"},
        {"%{INT}", "7 %{INT}", "<%{INT}>", "<%{INT}>", "<%{INT}>", "<7>"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        for (unsigned syntax = 0; syntax <= TRAWL_SYNTAX_GROK; syntax++) {
            const example one = {cases[i][0], cases[i][1], cases[i][2 + syntax]};
            expect_examples((trawl_syntax)syntax, 0, &one, 1);
        }
    }
}

Test(dialects, the_default_has_what_perl_adds_without_a_clash) {
    static const example examples[] = {
        {"(?<!a)b(?=c)", "abc bd bc", "<b>"},
        {"(?>a+)a", "aaa", "none"},
        {"(a)\\Kb", "ab", "<b> 1=a"},
        {"\\e\\cA\\0?\\101\\o{102}[\\b]", "\33\1AB\b", "<\33\1AB\b>"},
        {"\\Q.*(\\E+(?#note)a\\Z", ".*((a\n", "<.*((a>"},
        {"a\\R\\N", "a\r\nb", "<a\r\nb>"},
        {"(?|(a)|(b))(c)", "bc", "<bc> 1=b 2=c"},
        {"(?'@t'a)(?<[x][y]>b)(?P<a.b-c>c)", "abc", "<abc> @t=a [x][y]=b a.b-c=c"},
        {"(?<n>a)|(?<n>b)", "b", "<b> n=b"},
        {"(?<=a+b?)c", "aac", "<c>"},
    };
    expect_examples(TRAWL_SYNTAX_DEFAULT, 0, examples, COUNT_OF(examples));
}

Test(dialects, word_edges_agree_with_the_word_characters_of_the_syntax) {
    static const example perl[] = {
        {"\\b\\w+\\b", "x\u00B2e\u0301y", "<x\u00B2e>"},
        {"[[:<:]]y\\B\u00B2[[:>:]]", "e\u0301y\u00B2", "<y\u00B2>"},
    };
    expect_examples(TRAWL_SYNTAX_PERL, TRAWL_UTF8, perl, COUNT_OF(perl));
    expect_examples(TRAWL_SYNTAX_GROK, TRAWL_UTF8,
                    &(example){"%{WORD}", "e\u0301y\u00B2", "<e\u0301y>"}, 1);
}

Test(dialects, a_grapheme_is_a_whole_cluster) {
    static const example examples[] = {
        {"\\X", "e\u0301\u0302x", "<e\u0301\u0302>"},
        {"\\X", "\r\nx", "<\r\n>"},
        {"\\X", "\u1100\u1161\u11A8\u1100", "<\u1100\u1161\u11A8>"},
        {"\\X", "\U0001F1EB\U0001F1F7\U0001F1E9", "<\U0001F1EB\U0001F1F7>"},
        {"\\X", "\U0001F469\u200D\U0001F4BB\U0001F469", "<\U0001F469\u200D\U0001F4BB>"},
        {"\\X\u0301", "e\u0301", "none"},
    };
    expect_examples(TRAWL_SYNTAX_PERL, TRAWL_UTF8, examples, COUNT_OF(examples));
}

Test(dialects, grok_has_the_classes_of_oniguruma) {
    static const example examples[] = {
        {"[[[:digit:]]_-]+", "a1_-]", "<1_->"}, {"[^a[^a-c]]+", "abcd", "<bc>"},
        {"[a-z&&[^aeiou]]+", "aBcde", "<cd>"},  {"[^a-c&&b-d&&c-e]+", "cabde", "<abde>"},
        {"[\\w-.]+", "a-b.c d", "<a-b.c>"},     {"[^[]+", "a[b", "<a>"},
        {"\\u0041\\H", "AfAg", "<Ag>"},         {"(?^)^b", "a\nb", "<b>"},
    };
    expect_examples(TRAWL_SYNTAX_GROK, 0, examples, COUNT_OF(examples));
}

Test(dialects, what_perl_has_and_we_lack_is_refused_by_name_at_its_byte) {
    static const refusal refusals[] = {
        {"a(?C1)", "byte 1: callouts"},
        {"a(?{1})", "byte 1: callouts and embedded code"},
        {"a(*sr:b)", "byte 1: script runs"},
        {"(*LF)(*CRLF)a", "byte 5: newline conventions"},
        {"(*NOTEMPTY)a", "byte 0: (*NOTEMPTY) is not"},
        {"(*UTF)a\\C", "byte 7: \\C is not supported"},
        {"a(*UTF)", "byte 1: this is no verb, and options belong"},
        {"a\\p{Bidi_Control}", "byte 1: this names no Unicode class"},
        {"a\\N{DIGIT ONE}", "byte 1: \\N names a character only as"},
        {"a\\U", "byte 1: unknown escape: \\F"},
        {"a[[.b.]]", "byte 2: collating elements"},
        {"a[:digit:]", "byte 1: a POSIX class belongs"},
        {"a[\\d-x]", "byte 2: a range"},
        {"a**", "byte 2: there is nothing"},
        {"a(?#b", "byte 1: this comment is never closed"},
        {"(?u)", "byte 2: expected one of the flags i m n s x J U"},
        {"(?<=a\\K)", "byte 5: \\K cannot stand in look-around"},
    };
    expect_refusals(TRAWL_SYNTAX_PERL, 0, refusals, COUNT_OF(refusals));
}

Test(dialects, basic_errors_point_at_their_byte) {
    static const refusal refusals[] = {
        {"a\\(b", "byte 1: this group is never closed"},
        {"a\\)", "byte 1: this bracket closes no group"},
        {"a\\{1", "byte 1: \\{ takes"},
        {"a[[:word:]]", "byte 2: this names no POSIX class"},
        {"a[[.bc.]]", "byte 2: a collating element is one"},
        {"a[a-c-e]", "byte 2: a range"},
        {"\\(a\\)\\1", "byte 5: backreferences"},
    };
    expect_refusals(TRAWL_SYNTAX_BASIC, 0, refusals, COUNT_OF(refusals));
}

Test(dialects, each_regex_keeps_the_syntax_that_it_was_added_in) {
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_BASIC);
    cr_assert_eq(add_regex(builder, "a+\\w", 0), TRAWL_OK);
    trawl_builder_set_syntax(builder, TRAWL_SYNTAX_GROK);
    cr_assert_eq(add_regex(builder, "\\h{2}", 0), TRAWL_OK);
    cr_assert_eq(trawl_builder_add(builder, "%{X}", 4, TRAWL_PREFILTER), TRAWL_OK);
    trawl_builder_set_syntax(builder, TRAWL_SYNTAX_PERL);
    cr_assert_eq(add_regex(builder, "\\h{2}", 0), TRAWL_OK);
    expect_failure(builder, trawl_builder_set_syntax(builder, (trawl_syntax)4),
                   TRAWL_ERROR_ARGUMENT, "unknown syntax 4");
    trawl_matcher *matcher = finish_building(builder);
    struct matches found = {0};
    cr_assert_eq(trawl_scan(matcher, "a+bff%{X}  ", 11, collect, &found), TRAWL_OK);
    cr_assert_str_eq(matches_text(&found), "0[0,3) 1[3,5) 2[5,9) 3[9,11)");
    matches_free(&found);
    trawl_matcher_free(matcher);
}

Test(dialects, every_kind_of_nesting_counts_against_the_limit) {
    static const char *const openers[] = {"(?=", "(?<!", "(?>", "(?|", "(?(1)", "(?(?=", "[a"};
    for (size_t i = 0; i < COUNT_OF(openers); i++) {
        trawl_builder *builder = builder_in(TRAWL_SYNTAX_GROK);
        char *regex = repeated("", openers[i], 100000, "");
        expect_failure(builder, add_regex(builder, regex, TRAWL_PREFILTER), TRAWL_ERROR_LIMIT,
                       "TRAWL_LIMIT_REGEX_NESTING");
        free(regex);
        trawl_builder_free(builder);
    }
}

/* Each would take minutes if its unit made the parser read the rest of the pattern again. */
Test(dialects, long_patterns_parse_in_linear_time) {
    alarm(60); /* Criterion leaks when tests with unequal timeouts overlap */
    static const char *const shapes[][3] = {
        {"[", "[:a", "]"},       {"[a", "[.\\]", "]"},      {"", "{1,1", ""},
        {"a", "\\Q\\E", "+"},    {"", "\\X{0}", ""},        {"(a)", "\\1", ""},
        {"(?|", "(a)|", ")\\1"}, {"(?i)(\\pL)", "\\1", ""},
    };
    for (size_t i = 0; i < COUNT_OF(shapes); i++) {
        trawl_builder *builder = builder_in(TRAWL_SYNTAX_PERL);
        char *regex = repeated(shapes[i][0], shapes[i][1], 200000, shapes[i][2]);
        cr_expect_eq(add_regex(builder, regex, TRAWL_PREFILTER | TRAWL_UTF8), TRAWL_OK, "%s: %s",
                     shapes[i][1], trawl_builder_error(builder));
        free(regex);
        trawl_builder_free(builder);
    }
}
