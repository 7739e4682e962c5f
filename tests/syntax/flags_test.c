/* The flags that change what a pattern's dots, classes and anchors mean. */
#include "support/expect.h"
#include "syntax/trying.h"

enum { WIDE = TRAWL_REGEX | TRAWL_UTF8, STRAY = WIDE | TRAWL_STRAY_BYTES };

#define FIRST(...) QUERY(TRAWL_LEFTMOST_FIRST, __VA_ARGS__)

Test(stray_bytes, match_dots_and_negated_classes_in_every_syntax) {
    static const example examples[] = {
        {"for .* from", "for jos\xE9 from", "<for jos\xE9 from>"},
        {"a[^b]c",
         "a\xFF\xFF"
         "c a\x80"
         "c",
         "<a\x80"
         "c>"},
        {"\\S\\S*", " \xE2\x82 ", "<\xE2\x82>"},
        {"\\W", "яz\xD1", "<\xD1>"},
        {"\\w", "\xE9", "none"},
        {"z\\b", "z\xE9", "<z>"},
        {"^..$", "é", "none"},
        {"^...$", "\xED\xA0\x80", "<\xED\xA0\x80>"},
    };
    for (unsigned syntax = 0; syntax <= TRAWL_SYNTAX_GROK; syntax++) {
        expect_examples((trawl_syntax)syntax, STRAY, examples, COUNT_OF(examples));
    }
}

Test(stray_bytes, are_in_every_complement_and_in_nothing_else) {
    static const char *const members[] = {
        "\\D",   "\\PL",         "\\N",      "\\H",   "\\X",
        "[\\W]", "[[:^alpha:]]", "\\P{Any}", "(?s).", "(?=.)(?s:.)(?<=\\S)"};
    static const char *const others[] = {"[^\\W]", "[^\\s\\S]", "\\p{Any}", "[\\x{0}-\\x{10FFFF}]",
                                         "\\xE9",  "\\x{FFFD}", "^(?!.)"};
    for (size_t i = 0; i < COUNT_OF(members); i++) {
        expect_examples(TRAWL_SYNTAX_PERL, STRAY, &(example){members[i], "\xE9", "<\xE9>"}, 1);
        expect_examples(TRAWL_SYNTAX_PERL, WIDE, &(example){members[i], "\xE9", "none"}, 1);
    }
    for (size_t i = 0; i < COUNT_OF(others); i++) {
        expect_examples(TRAWL_SYNTAX_PERL, STRAY, &(example){others[i], "\xE9", "none"}, 1);
    }
    expect_examples(TRAWL_SYNTAX_DEFAULT, TRAWL_STRAY_BYTES, &(example){"(?u).", "\xE9", "none"},
                    1);
}

Test(stray_bytes, are_never_part_of_a_valid_character) {
    expect(FIRST(PATTERN("[^я語😀]", STRAY)), "я語\x9E😀\xF0\x9F\x98",
           "0[5,6) 0[10,11) 0[11,12) 0[12,13)");
    expect(FIRST(PATTERN("\\W{2}", STRAY)), "яя\xD1\xD1я語語語\x80\x80\x80…",
           "0[4,6) 0[17,19) 0[19,23)");
    expect(FIRST(PATTERN("[^\\x00-\\x{10FFFF}]x", STRAY)), "éx\xA9x", "0[3,5)");
    expect(FIRST(PATTERN("(?<=\\W)x", STRAY), PATTERN("y(?!\\S)", STRAY)), "éx\xA9x y\xC3 y",
           "0[4,5) 1[9,10)");
    expect_examples(TRAWL_SYNTAX_DEFAULT, STRAY,
                    &(example){"(.*)(.)(.)", "a\x80é\x80", "<a\x80é\x80> 1=a\x80 2=é 3=\x80"}, 1);
}

Test(stray_bytes, are_not_made_by_a_match_that_ends_within_a_character) {
    static const uint8_t text[] = "aé";
    struct panel panel;
    panel_open(&panel, QUERY(TRAWL_ALL_MATCHES, PATTERN("(.*)((?-u:.)?)", STRAY)));
    cr_assert(captures_agree(&panel, text, sizeof text - 1));
    panel_close(&panel);
}

Test(stray_bytes, cost_an_approximate_regex_no_edit) {
    expect(FIRST(PATTERN("jos.! wrote", STRAY | EDITS(1, HAMMING))), "jos\xE9! wrate", "0[0,11)~1");
    expect(FIRST(PATTERN("jos.! wrote", WIDE | EDITS(1, HAMMING))), "jos\xE9! wrate", "");
}

/* Blocks of 64 bytes cut characters of every length at every place. */
Test(stray_bytes, are_found_in_long_runs) {
    static const char *const units[] = {"я",    "я",    "я",        "語",           "語",   "…",
                                        "😀",    "é",    "ก",        "한",           "a",    " ",
                                        "\x8F", "\xD1", "\xE8\xAA", "\xF0\x9F\x98", "\xC0", "\xFF"};
    static const char *const regexes[] = {"\\W+",     "\\S{3}",   ".{70}",
                                          "[^я]{2,}", "\\P{Any}", "(\\S+)(\\W)(.{2,})"};
    struct random random = {1};
    char text[3000];
    size_t length = 0;
    while (length + 4 < sizeof text) {
        const size_t kinds = length / 500 % 2 == 0 ? COUNT_OF(units) : 6;
        length = (size_t)(stpcpy(text + length, units[random_below(&random, kinds)]) - text);
    }
    for (size_t i = 0; i < COUNT_OF(regexes); i++) {
        struct panel panel;
        panel_open(&panel, FIRST({(const uint8_t *)regexes[i], strlen(regexes[i]), STRAY}));
        cr_assert(all_agree(&panel, (const uint8_t *)text, length, &random), "%s", regexes[i]);
        cr_assert(captures_agree(&panel, (const uint8_t *)text, length), "%s", regexes[i]);
        panel_close(&panel);
    }
}

Test(unicode_posix, gives_the_classes_of_a_utf8_locale) {
    static const example examples[] = {
        {"[[:alnum:]]*", "Müller7!", "<Müller7>"},
        {"[[:alpha:]]*", "я٣7", "<я٣>"},
        {"[[:digit:]]", "٣7", "<7>"},
        {"[[:upper:]]", "яЯ", "<Я>"},
        {"[[:space:]]", "\u00A0\u2003", "<\u2003>"},
        {"[[:punct:]]*", "«€\u00A0я", "<«€\u00A0>"},
        {"[^[:lower:]x]", "яxЯ", "<Я>"},
    };
    const unsigned flags = TRAWL_UTF8 | TRAWL_UNICODE_POSIX;
    expect_examples(TRAWL_SYNTAX_DEFAULT, flags, examples, COUNT_OF(examples));
    expect_examples(TRAWL_SYNTAX_BASIC, flags, examples, COUNT_OF(examples));
    expect_examples(TRAWL_SYNTAX_DEFAULT, flags,
                    &(example){"(?i)[[:upper:]]+[[:^alpha:]]", "я語…", "<я語…>"}, 1);
    expect_examples(TRAWL_SYNTAX_PERL, flags, &(example){"[[:digit:]]", "٣7", "<٣>"}, 1);
    expect_examples(TRAWL_SYNTAX_DEFAULT, TRAWL_UTF8, &(example){"[[:alpha:]]", "я", "none"}, 1);
    expect_examples(TRAWL_SYNTAX_DEFAULT, TRAWL_UNICODE_POSIX,
                    &(example){"(?u)[[:alpha:]]", "я", "none"}, 1);
}

Test(newline_flags, work_in_every_syntax) {
    for (trawl_syntax syntax = 0; syntax <= TRAWL_SYNTAX_GROK; syntax++) {
        const char *inner_line = syntax == TRAWL_SYNTAX_GROK ? "<b>" : "none";
        expect_examples(syntax, 0, &(example){"a[^x]b", "a\nb", "<a\nb>"}, 1);
        expect_examples(syntax, TRAWL_MULTILINE, &(example){"a.b", "a\nb", "none"}, 1);
        expect_examples(syntax, TRAWL_DOT_ALL, &(example){"a.b", "a\nb", "<a\nb>"}, 1);
        expect_examples(syntax, TRAWL_DOT_ALL, &(example){"^b$", "a\nb\nc", inner_line}, 1);
        expect_examples(syntax, TRAWL_MULTILINE, &(example){"^b$", "a\nb\nc", "<b>"}, 1);
    }
    expect_examples(TRAWL_SYNTAX_DEFAULT, TRAWL_DOT_ALL | TRAWL_MULTILINE,
                    &(example){"(?-sm)a.|^b", "a\nb", "none"}, 1);
}

Test(whole_text, takes_no_newline_for_an_edge) {
    const struct query literals =
        FIRST(PATTERN("up", TRAWL_WHOLE_TEXT | TRAWL_CASELESS), PATTERN("a\nb", TRAWL_WHOLE_TEXT),
              PATTERN("", TRAWL_WHOLE_TEXT));
    expect(literals, "Up", "0[0,2)");
    expect(literals, "a\nb", "1[0,3)");
    expect(literals, "", "2[0,0)");
    expect(literals, "up\n", "");
    expect(literals, "\nup", "");
    expect_lines(literals, "up\nup \n\na\nb\nUP", "0[0,2) 2[7,7) 0[12,14)");
    expect(FIRST(PATTERN("a|a\\sb", TRAWL_REGEX | TRAWL_WHOLE_TEXT)), "a\nb", "0[0,3)");
    expect(FIRST(PATTERN("a$", TRAWL_REGEX | IN_PERL | TRAWL_WHOLE_TEXT)), "a\n", "");
    const struct query near = FIRST(PATTERN("error", TRAWL_WHOLE_TEXT | EDITS(1, LEVENSHTEIN)));
    expect(near, "eror", "0[0,4)~1");
    expect(near, "error\n", "0[0,6)~1");
    expect(near, "ok\nerror", "");
    expect_lines(near, "ok\nerrors\nan error", "0[3,9)~1");
}
