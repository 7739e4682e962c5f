/* The table of each syntax. */
#include "syntax/parser/dialect.h"

// clang-format off
#define CLASS_ESCAPES(small, capital, class)                                                       \
    [small] = {ESCAPE_CLASS, (class)}, [capital] = {ESCAPE_CLASS, (class)}

#define EACH_DIGIT(kind)                                                                           \
    ['1'] = {kind, 0}, ['2'] = {kind, 0}, ['3'] = {kind, 0}, ['4'] = {kind, 0}, ['5'] = {kind, 0}, \
    ['6'] = {kind, 0}, ['7'] = {kind, 0}, ['8'] = {kind, 0}, ['9'] = {kind, 0}

#define ESCAPES_OF_ALL                                                                             \
    CLASS_ESCAPES('s', 'S', CLASS_SPACE),       CLASS_ESCAPES('w', 'W', CLASS_WORD),               \
    ['b'] = {ESCAPE_LOOK, LOOK_WORD_EDGE},      ['B'] = {ESCAPE_LOOK, LOOK_NOT_WORD_EDGE}

#define WORD_END_ESCAPES                                                                           \
    ['<'] = {ESCAPE_LOOK, LOOK_WORD_START},     ['>'] = {ESCAPE_LOOK, LOOK_WORD_END}

/* Those of Perl's that no syntax but the basic one reads otherwise. */
#define ESCAPES_FROM_PERL                                                                          \
    ESCAPES_OF_ALL,                             CLASS_ESCAPES('d', 'D', CLASS_DIGIT),              \
    ['a'] = {ESCAPE_CODE, '\a'},                ['e'] = {ESCAPE_CODE, 0x1B},                       \
    ['f'] = {ESCAPE_CODE, '\f'},                ['n'] = {ESCAPE_CODE, '\n'},                       \
    ['r'] = {ESCAPE_CODE, '\r'},                ['t'] = {ESCAPE_CODE, '\t'},                       \
    ['c'] = {ESCAPE_CONTROL, 0},                ['x'] = {ESCAPE_HEXADECIMAL, 0},                   \
    ['o'] = {ESCAPE_OCTAL, 0},                  ['0'] = {ESCAPE_NUMBER, 0},                        \
    EACH_DIGIT(ESCAPE_NUMBER),                                                                     \
    ['p'] = {ESCAPE_PROPERTY, 0},               ['P'] = {ESCAPE_PROPERTY, 0},                      \
    ['A'] = {ESCAPE_LOOK, LOOK_TEXT_START},     ['z'] = {ESCAPE_LOOK, LOOK_TEXT_END},              \
    ['Z'] = {ESCAPE_LOOK, LOOK_PERL_END},       ['G'] = {ESCAPE_SEARCH_START, 0},                  \
    ['N'] = {ESCAPE_NOT_NEWLINE, 0},            ['R'] = {ESCAPE_LINE_BREAK, 0},                    \
    ['X'] = {ESCAPE_GRAPHEME, 0},               ['K'] = {ESCAPE_KEEP, 0},                          \
    ['g'] = {ESCAPE_REFERENCE, 0},              ['k'] = {ESCAPE_REFERENCE, 0}

/* A name may always serve several groups, so J has nothing to switch. */
#define FLAGS_FROM_PERL                                                                            \
    {'i', SYNTAX_CASELESS}, {'s', SYNTAX_DOT_ALL}, {'x', SYNTAX_SPACED},                           \
    {'n', SYNTAX_NAMED_ONLY}, {'U', SYNTAX_UNGREEDY}, {'J', 0}
// clang-format on

static const char *const default_properties[NAMED_CLASS_COUNT] = {
    [CLASS_DIGIT] = "Nd",           [CLASS_SPACE] = "White_Space",
    [CLASS_WORD] = "Word",          [CLASS_HORIZONTAL] = "HorizSpace",
    [CLASS_VERTICAL] = "VertSpace",
};

static const char *const perl_properties[NAMED_CLASS_COUNT] = {
    [CLASS_ALNUM] = "Xan",
    [CLASS_ALPHA] = "L",
    [CLASS_BLANK] = "HorizSpace",
    [CLASS_CNTRL] = "Cc",
    [CLASS_DIGIT] = "Nd",
    [CLASS_GRAPH] = "PcreGraph",
    [CLASS_LOWER] = "Ll",
    [CLASS_PRINT] = "PcrePrint",
    [CLASS_PUNCT] = "PcrePunct",
    [CLASS_SPACE] = "Xsp",
    [CLASS_UPPER] = "Lu",
    [CLASS_WORD] = "Word",
    [CLASS_HORIZONTAL] = "HorizSpace",
    [CLASS_VERTICAL] = "VertSpace",
};

static const char *const basic_properties[NAMED_CLASS_COUNT] = {
    [CLASS_ALNUM] = "LocaleAlnum", [CLASS_ALPHA] = "Alphabetic",  [CLASS_BLANK] = "HorizSpace",
    [CLASS_CNTRL] = "Cc",          [CLASS_GRAPH] = "PcreGraph",   [CLASS_LOWER] = "Lowercase",
    [CLASS_PRINT] = "PcrePrint",   [CLASS_PUNCT] = "LocalePunct", [CLASS_SPACE] = "White_Space",
    [CLASS_UPPER] = "Uppercase",   [CLASS_WORD] = "Word",
};

enum {
    RULES_FROM_PERL = RULE_POSSESSIVE | RULE_STOPS_WHEN_EMPTY | RULE_PERL_FLAGS |
                      RULE_PERL_CLASSES | RULE_SHORT_HEXADECIMAL
};

static const struct dialect default_dialect = {
    .syntax = TRAWL_SYNTAX_DEFAULT,
    .rules = RULE_STACKED_REPEATS | RULE_REPEATED_LOOKS | RULE_OPTIONAL_LEAST |
             RULE_ASCII_POSIX_CLASSES | RULE_LOOSE_HYPHENS,
    .anchors = {{LOOK_TEXT_START, LOOK_TEXT_END}, {LOOK_LINE_START, LOOK_LINE_END}},
    .flag_letters = {{'i', SYNTAX_CASELESS},
                     {'m', SYNTAX_MULTILINE},
                     {'s', SYNTAX_DOT_ALL},
                     {'U', SYNTAX_UNGREEDY},
                     {'u', SYNTAX_UNICODE},
                     {'x', SYNTAX_SPACED},
                     {'R', SYNTAX_CRLF},
                     {'E', SYNTAX_EXACT}},
    .why_no_flag = "expected one of the flags i m s U u x R E",
    .properties = default_properties,
    .escapes = {ESCAPES_FROM_PERL, WORD_END_ESCAPES,
                CLASS_ESCAPES('h', 'H', CLASS_HORIZONTAL), ['v'] = {ESCAPE_CODE, '\v'}},
};

static const struct dialect perl_dialect = {
    .syntax = TRAWL_SYNTAX_PERL,
    .rules = RULES_FROM_PERL | RULE_OWN_WORDS,
    .anchors = {{LOOK_TEXT_START, LOOK_PERL_END}, {LOOK_PERL_LINE_START, LOOK_LINE_END}},
    .flag_letters = {FLAGS_FROM_PERL, {'m', SYNTAX_MULTILINE}},
    .why_no_flag = "expected one of the flags i m n s x J U",
    .properties = perl_properties,
    .escapes = {ESCAPES_FROM_PERL, CLASS_ESCAPES('h', 'H', CLASS_HORIZONTAL),
                CLASS_ESCAPES('v', 'V', CLASS_VERTICAL), ['C'] = {ESCAPE_ANY_BYTE, 0}},
};

static const struct dialect basic_dialect = {
    .syntax = TRAWL_SYNTAX_BASIC,
    .rules = RULE_BASIC_GRAMMAR | RULE_STACKED_REPEATS | RULE_OPTIONAL_LEAST,
    .anchors = {{LOOK_TEXT_START, LOOK_TEXT_END}, {LOOK_LINE_START, LOOK_LINE_END}},
    .properties = basic_properties,
    .escapes = {ESCAPES_OF_ALL, WORD_END_ESCAPES, EACH_DIGIT(ESCAPE_DIGIT_REFERENCE),
                ['`'] = {ESCAPE_LOOK, LOOK_TEXT_START}, ['\''] = {ESCAPE_LOOK, LOOK_TEXT_END}},
};

/* Logstash's regexes are Oniguruma's, as Ruby has them. */
static const struct dialect grok_dialect = {
    .syntax = TRAWL_SYNTAX_GROK,
    .rules = RULES_FROM_PERL | RULE_STACKED_REPEATS | RULE_REPEATED_LOOKS | RULE_OPTIONAL_LEAST |
             RULE_LOOSE_HYPHENS | RULE_NESTED_BRACKETS | RULE_TYPED_NAMES,
    .first_flags = SYNTAX_MULTILINE,
    .anchors = {[true] = {LOOK_PERL_LINE_START, LOOK_LINE_END}},
    .flag_letters = {FLAGS_FROM_PERL, {'m', SYNTAX_DOT_ALL}},
    .why_no_flag = "expected one of the flags i m n s x J U",
    .properties = perl_properties,
    .escapes = {ESCAPES_FROM_PERL, CLASS_ESCAPES('h', 'H', CLASS_XDIGIT),
                CLASS_ESCAPES('v', 'V', CLASS_VERTICAL), ['u'] = {ESCAPE_FOUR_DIGITS, 0}},
};

const struct dialect *dialect_of(trawl_syntax syntax) {
    static const struct dialect *const dialects[] = {&default_dialect, &perl_dialect,
                                                     &basic_dialect, &grok_dialect};
    return dialects[syntax];
}
