/* The flags and the facts that stand in for Hyperscan's. */
#include "syntax/trying.h"

Test(ascii_classes, leave_characters_whole_and_case_wide) {
    static const example examples[] = {
        {"\\w+", "éaé", "<a>"},   {"\\ba", "éa", "<a>"},          {"[[:alpha:]]", "é", "none"},
        {"\\d", "٣", "none"},     {"^.\\W$", "éя", "<éя>"},       {"(?i)É", "é", "<é>"},
        {"\\pL", "é", "<é>"},     {"(*UCP)\\w+", "éaé", "<éaé>"}, {"(*LF)\\w", "é", "none"},
    };
    expect_examples(TRAWL_SYNTAX_PERL, TRAWL_UTF8 | TRAWL_ASCII_CLASSES, examples,
                    COUNT_OF(examples));
    cr_assert_str_eq(outcome(builder_in(TRAWL_SYNTAX_DEFAULT), "a",
                             TRAWL_UTF8 | TRAWL_ASCII_CLASSES | TRAWL_WHOLE_WORD, "éa"),
                     "<a>");
}

Test(ucp, takes_bytes_as_latin_1) {
    static const example examples[] = {
        {"(*UCP)\\w+", "\xE9z\xD7", "<\xE9z>"},
        {"(*UCP)\\bz", "\xE9z", "none"},
        {"\\w+", "\xE9z\xD7", "<z>"},
    };
    expect_examples(TRAWL_SYNTAX_PERL, 0, examples, COUNT_OF(examples));
}

Test(regular, refuses_what_a_stream_might_and_widens_it_in_a_prefilter) {
    static const example widened[] = {
        {"a(?=bc)", "ax", "<a>"}, {"(?<!bc)a", "bca", "<a>"}, {"(?>a|ab)c", "abc", "<abc>"},
        {"a++a", "aa", "<aa>"},   {"a\\Kb", "ab", "<ab>"},    {"\\R\\n", "\r\n", "<\r\n>"},
    };
    expect_examples(TRAWL_SYNTAX_PERL, TRAWL_REGULAR | TRAWL_PREFILTER, widened, COUNT_OF(widened));
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_PERL);
    for (size_t i = 0; i < COUNT_OF(widened); i++) {
        cr_assert_eq(add_regex(builder, widened[i][0], TRAWL_REGULAR), TRAWL_ERROR_UNSUPPORTED);
    }
    cr_assert_str_eq(outcome(builder, "\\bé$", TRAWL_REGULAR | TRAWL_UTF8, "é"), "<é>");
}

Test(pcre1, has_its_own_spellings_and_unicode_7) {
    static const struct {
        const char *regex, *text, *then, *now;
    } cases[] = {
        {"\\p{Katakana}", "ー", "none", "<ー>"},     /* of that script by extension only */
        {"\\pL", "\u08B5", "none", "<\u08B5>"},      /* came in Unicode 11 */
        {"\\w", "\u08B5", "none", "<\u08B5>"},
        {"\\PC", "\u08B5", "none", "<\u08B5>"},
        {"\\p{Common}", "\u0382", "<\u0382>", "none"}, /* is unassigned */
        {"(?i)[[:upper:]]", "é", "<é>", "none"},
        {"(?xx)[ a]", " ", "< >", "none"},
    };
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_expect_str_eq(outcome(builder_in(TRAWL_SYNTAX_PERL), cases[i].regex,
                                 TRAWL_UTF8 | TRAWL_PCRE1, cases[i].text),
                         cases[i].then, "%s", cases[i].regex);
        cr_expect_str_eq(
            outcome(builder_in(TRAWL_SYNTAX_PERL), cases[i].regex, TRAWL_UTF8, cases[i].text),
            cases[i].now, "%s", cases[i].regex);
    }
    static const example accepted[] = {
        {"[\\d-z]+", "y1-z", "<1-z>"}, {"\\y\\8\\91", "y891", "<y891>"}};
    expect_examples(TRAWL_SYNTAX_PERL, TRAWL_PCRE1, accepted, COUNT_OF(accepted));
}

Test(facts, give_the_lengths_and_what_a_match_s_end_awaits) {
    enum { BYTE = TRAWL_AWAITS_BYTE, END = TRAWL_AWAITS_END, AT_END = TRAWL_ENDS_AT_END };
    static const struct {
        const char *regex;
        unsigned flags;
        trawl_facts facts;
    } cases[] = {
        {"abc", 0, {3, 3, 0}},
        {"abc", TRAWL_WHOLE_WORD, {3, 3, BYTE | END}},
        {"é.", TRAWL_UTF8, {3, 6, 0}},
        {"k", TRAWL_UTF8 | TRAWL_CASELESS, {1, 3, 0}},
        {"^a+", 0, {1, TRAWL_UNSET, TRAWL_STARTS_AT_START}},
        {"a$", 0, {1, 1, BYTE | END | AT_END}},
        {"a\\z", 0, {1, 1, END | AT_END}},
        {"a\\z|b", 0, {1, 1, END}},
        {"a\\b", 0, {1, 1, BYTE | END}},
        {"a\\B", 0, {1, 1, BYTE}},
        {"a\\b ", 0, {2, 2, 0}},
        {"", 0, {0, 0, TRAWL_MATCHES_EVERYWHERE}},
        {"\\ba|b?", 0, {0, 1, TRAWL_MATCHES_EVERYWHERE}},
    };
    trawl_builder *builder = builder_in(TRAWL_SYNTAX_PERL);
    trawl_facts facts;
    cr_assert_eq(trawl_builder_facts(builder, &facts), TRAWL_ERROR_ARGUMENT);
    for (size_t i = 0; i < COUNT_OF(cases); i++) {
        cr_assert_eq(add_regex(builder, cases[i].regex, cases[i].flags), TRAWL_OK);
        cr_assert_eq(add_regex(builder, "(", 0), TRAWL_ERROR_SYNTAX);
        cr_assert_eq(trawl_builder_facts(builder, &facts), TRAWL_OK);
        cr_expect(facts.shortest == cases[i].facts.shortest &&
                      facts.longest == cases[i].facts.longest &&
                      facts.traits == cases[i].facts.traits,
                  "%s has the traits %u", cases[i].regex, facts.traits);
    }
    trawl_builder_free(builder);
}
