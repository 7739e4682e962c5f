/* The POSIX classes under TRAWL_UNICODE_POSIX. They are those of glibc's C.UTF-8 locale, which GNU
 * grep uses, and are written here in Perl's syntax.
 *
 * They are not quite Unicode's properties. Digits past ASCII count as letters, since POSIX allows
 * only ten digits, and a space that forbids a line break counts as punctuation. */
#include "syntax/parser/parser.h"

#define CONTROLS "\\p{Cc}\\p{Zl}\\p{Zp}"
#define UNPRINTABLE CONTROLS "\\p{Cn}\\p{Cs}"
#define SPACES " \\x{1680}\\x{2000}-\\x{2006}\\x{2008}-\\x{200A}\\x{205F}\\x{3000}"

static const char *const brackets[NAMED_CLASS_COUNT] = {
    [CLASS_ALNUM] = "[\\p{LocaleAlnum}]",
    [CLASS_ALPHA] = "[^\\P{LocaleAlnum}0-9]",
    [CLASS_BLANK] = "[\\t" SPACES "]",
    [CLASS_CNTRL] = "[" CONTROLS "]",
    [CLASS_GRAPH] = "[^" UNPRINTABLE SPACES "]",
    [CLASS_LOWER] = "[\\p{Lowercase}\\x{1C5}\\x{1C8}\\x{1CB}\\x{1F2}]",
    [CLASS_PRINT] = "[^" UNPRINTABLE "]",
    [CLASS_PUNCT] = "[^" UNPRINTABLE SPACES "\\p{LocaleAlnum}]",
    [CLASS_SPACE] = "[\\t-\\r\\p{Zl}\\p{Zp}" SPACES "]",
    [CLASS_UPPER] = "[\\p{Uppercase}\\p{Lt}]",
    [CLASS_WORD] = "[\\p{Word}]",
};

const struct node *locale_class_node(struct parser *parser, enum named_class class) {
    if (brackets[class] == NULL) {
        return NULL;
    }
    struct parser inner = {.context = parser->context,
                           .forest = parser->forest,
                           .dialect = dialect_of(TRAWL_SYNTAX_PERL),
                           .text = (const uint8_t *)brackets[class],
                           .length = strlen(brackets[class]),
                           .flags = SYNTAX_UNICODE};
    return parse_nested_brackets(&inner);
}
