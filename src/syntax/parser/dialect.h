/* What tells one syntax from another. There is one parser, and it asks this table wherever they
 * differ: \v is a character in one and a class in the next, a++ a nested or a possessive repeat. */
#ifndef TRAWL_SYNTAX_PARSER_DIALECT_H
#define TRAWL_SYNTAX_PARSER_DIALECT_H

#include "base/patterns.h"
#include "syntax/symbol.h"

/* The settings that may change within a pattern. */
enum syntax_flag {
    SYNTAX_CASELESS = 1,
    SYNTAX_DOT_ALL = 2,
    SYNTAX_UNICODE = 4,
    SYNTAX_CRLF = 8,
    SYNTAX_ASCII_CLASSES = 16, /* \w, \b and the like stay ASCII's under SYNTAX_UNICODE */
    SYNTAX_STRAY_BYTES = 32,   /* a negated class of characters has the bytes that are in none */
    CLASS_FLAGS = 63,          /* those above, which decide what a class holds */
    SYNTAX_UNGREEDY = 64,
    SYNTAX_SPACED = 128,
    SYNTAX_SPACED_BRACKETS = 256,
    SYNTAX_NAMED_ONLY = 512,    /* a group without a name captures nothing */
    SYNTAX_ASCII_BREAKS = 1024, /* \R is CR, LF or both */
    SYNTAX_EXACT = 2048,
    SYNTAX_MULTILINE = 4096,
    SYNTAX_LOCALE_CLASSES = 8192,  /* see locale_classes.c */
    SYNTAX_LATIN1_CLASSES = 16384, /* without SYNTAX_UNICODE, \w and the like take a byte as that */
    SYNTAX_PCRE1 = 32768,          /* docs/syntax.md lists what that changes */
};

enum escape_kind {
    ESCAPE_PLAIN, /* the character itself, unless the syntax reserves it */
    /* These give a character. */
    ESCAPE_CODE,
    ESCAPE_CONTROL,     /* \cX */
    ESCAPE_HEXADECIMAL, /* \x41 and \x{41} */
    ESCAPE_FOUR_DIGITS, /* \u0041 */
    ESCAPE_OCTAL,       /* \o{101} */
    ESCAPE_NUMBER,      /* \101, or the backreference \1 */
    /* These give a class, and with a capital letter its complement. */
    ESCAPE_CLASS,
    ESCAPE_PROPERTY,
    /* These cannot stand in brackets. */
    ESCAPE_LOOK,
    ESCAPE_NOT_NEWLINE,
    ESCAPE_LINE_BREAK,
    ESCAPE_GRAPHEME,
    ESCAPE_ANY_BYTE,
    ESCAPE_KEEP,
    ESCAPE_SEARCH_START,
    ESCAPE_REFERENCE,       /* \g and \k */
    ESCAPE_DIGIT_REFERENCE, /* \1 to \9, whatever follows */
};

enum named_class {
    CLASS_ALNUM,
    CLASS_ALPHA,
    CLASS_ASCII,
    CLASS_BLANK,
    CLASS_CNTRL,
    CLASS_DIGIT,
    CLASS_GRAPH,
    CLASS_LOWER,
    CLASS_PRINT,
    CLASS_PUNCT,
    CLASS_SPACE,
    CLASS_UPPER,
    CLASS_WORD,
    CLASS_XDIGIT,
    CLASS_HORIZONTAL, /* these two have no POSIX name, and reach past ASCII even among bytes */
    CLASS_VERTICAL,
    NAMED_CLASS_COUNT
};

struct escape {
    uint8_t kind;
    uint8_t value; /* a code, a named_class or a look */
};

struct flag_letter {
    char letter;
    uint16_t flags;
};

enum dialect_rule {
    /* POSIX's basic grammar: \( \| \{ \+ and \? are the operators, * ^ and $ are operators only
     * where they make sense, no group has a ? form, and a backslash is text in brackets. */
    RULE_BASIC_GRAMMAR = 1 << 0,
    /* Repeats. */
    RULE_POSSESSIVE = 1 << 1,       /* a++ */
    RULE_STACKED_REPEATS = 1 << 2,  /* a** */
    RULE_REPEATED_LOOKS = 1 << 3,   /* ^* */
    RULE_OPTIONAL_LEAST = 1 << 4,   /* a{,2} */
    RULE_STOPS_WHEN_EMPTY = 1 << 5, /* see struct repeat */
    /* Perl's ways with flags: (?), (?^), (?xx), leading options such as (*UTF), and that x leaves
     * brackets alone. */
    RULE_PERL_FLAGS = 1 << 6,
    /* Perl's ways with classes: case leaves named ones alone, \p works on bytes as on Latin-1, a
     * script takes in its extensions, and POSIX classes are recognised by their form alone. */
    RULE_PERL_CLASSES = 1 << 7,
    RULE_ASCII_POSIX_CLASSES = 1 << 8, /* even under Unicode */
    RULE_LOOSE_HYPHENS = 1 << 9,       /* the hyphen of [\d-x] is text */
    RULE_NESTED_BRACKETS = 1 << 10,    /* [a[^b]] and [a-z&&[^b]] */
    RULE_SHORT_HEXADECIMAL = 1 << 11,  /* \x takes up to two digits */
    RULE_TYPED_NAMES = 1 << 12,        /* (?<name:int>a) */
    RULE_OWN_WORDS = 1 << 13,          /* under Unicode, \w is letters, numbers and _ alone */
};

struct dialect {
    trawl_syntax syntax;
    unsigned rules;
    unsigned first_flags;
    uint8_t anchors[2][2]; /* the looks for ^ and $, without the m flag and with it */
    struct flag_letter flag_letters[9];
    const char *why_no_flag;
    const char *const *properties; /* by named_class, under Unicode; NULL where it stays ASCII */
    struct escape escapes[LAST_ASCII + 1];
};

const struct dialect *dialect_of(trawl_syntax syntax);

#endif
