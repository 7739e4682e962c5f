/* What a backslash or a square bracket starts. */
#include "syntax/parser.h"

/* Returned in place of a code, once the members have been added to the class. */
enum { A_CLASS = NO_CODE };

/* Each has its ranges as pairs of bytes. */
static const struct ascii_class {
    char name[8], pairs[10];
    uint8_t pair_count;
} ascii_classes[] = {
    {"alnum", "09AZaz", 3},
    {"alpha", "AZaz", 2},
    {"ascii", "\0\177", 1},
    {"blank", "\t\t  ", 2},
    {"cntrl", "\0\37\177\177", 2},
    {"digit", "09", 1},
    {"graph", "!~", 1},
    {"lower", "az", 1},
    {"print", " ~", 1},
    {"punct", "!/:@[`{~", 4},
    {"space", "\t\r  ", 2},
    {"upper", "AZ", 1},
    {"word", "09AZ__az", 4},
    {"xdigit", "09AFaf", 3},
};

void skip_spacing(struct parser *parser) {
    for (bool in_comment = false; (parser->flags & SYNTAX_SPACED) && peek(parser) != END_OF_PATTERN;
         parser->at++) {
        int next = peek(parser);
        in_comment = next == '#' || (in_comment && next != '\n');
        if (!in_comment && next != ' ' && (next < '\t' || next > '\r')) {
            return;
        }
    }
}

uint32_t parse_character(struct parser *parser) {
    uint32_t code = parser->text[parser->at];
    size_t length = is_unicode(parser)
                        ? utf8_decode(parser->text + parser->at, parser->length - parser->at, &code)
                        : 1;
    if (length == 0) {
        return syntax_error(parser, parser->at, "this is not valid UTF-8");
    }
    parser->at += length;
    return code;
}

static bool add_ascii_class(struct parser *parser, const void *name, size_t length) {
    for (size_t i = 0; i < sizeof ascii_classes / sizeof *ascii_classes; i++) {
        const struct ascii_class *known = &ascii_classes[i];
        if (strlen(known->name) == length && memcmp(known->name, name, length) == 0) {
            for (size_t k = 0; k < known->pair_count; k++) {
                class_add(parser, (uint8_t)known->pairs[2 * k], (uint8_t)known->pairs[2 * k + 1]);
            }
            return true;
        }
    }
    return false;
}

static bool add_property(struct parser *parser, const void *name, size_t length) {
    const struct unicode_property *property = unicode_find_property(name, length);
    return property != NULL &&
           parser_append(parser, &parser->compiler->members, unicode_ranges + property->first_range,
                         property->range_count * sizeof *unicode_ranges);
}

static uint32_t add_perl_class(struct parser *parser, const char *name, bool negates) {
    const size_t first = class_size(parser);
    const unsigned flags = parser->flags;
    (is_unicode(parser) ? add_property : add_ascii_class)(parser, name, strlen(name));
    parser->flags &= ~(unsigned)SYNTAX_CASELESS; /* these have all their cases already */
    class_close(parser, first, negates);
    parser->flags = flags;
    return A_CLASS;
}

static uint32_t parse_property(struct parser *parser, size_t start, bool negates) {
    const size_t first = class_size(parser);
    const bool has_braces = accept(parser, "{");
    negates ^= has_braces && accept(parser, "^");
    const uint8_t *name = parser->text + parser->at;
    const size_t left = parser->length - parser->at;
    const uint8_t *end = has_braces ? memchr(name, '}', left) : left > 0 ? name + 1 : NULL;
    if (!is_unicode(parser)) {
        return syntax_error(parser, start, "Unicode classes need TRAWL_UTF8, or the u flag");
    }
    if (end == NULL || !add_property(parser, name, (size_t)(end - name))) {
        return syntax_error(parser, start, "this names no Unicode class");
    }
    parser->at += (size_t)(end - name) + has_braces;
    class_close(parser, first, negates);
    return A_CLASS;
}

static uint32_t parse_hexadecimal(struct parser *parser, size_t start) {
    static const char digits[] = "0123456789abcdef";
    const bool has_braces = accept(parser, "{");
    size_t code = 0;
    size_t count = 0;
    for (; peek(parser) > 0 && (has_braces || count < 2); parser->at++, count++) {
        const char *digit = strchr(digits, to_lower((uint8_t)peek(parser)));
        if (digit == NULL) {
            break;
        }
        code = min_size(16 * code + (size_t)(digit - digits), NO_CODE);
    }
    if (has_braces ? count == 0 || !accept(parser, "}") : count < 2) {
        return syntax_error(parser, start, "\\x takes two hexadecimal digits, or some in braces");
    }
    if (!is_unicode(parser) && code > UINT8_MAX) {
        return syntax_error(parser, start, "a code above FF needs TRAWL_UTF8, or the u flag");
    }
    if (code == NO_CODE || (code >= 0xD800 && code <= 0xDFFF)) {
        return syntax_error(parser, start, "this is the code of no character");
    }
    return (uint32_t)code;
}

/* Any escape but a look. */
static uint32_t parse_escaped_member(struct parser *parser) {
    static const char controls[] = "a\at\tn\nv\vf\fr\r";
    const size_t start = parser->at++;
    if (peek(parser) == END_OF_PATTERN) {
        return syntax_error(parser, start, "the pattern ends in a backslash");
    }
    const uint8_t letter = parser->text[parser->at++];
    const bool is_capital = letter != to_lower(letter);
    switch (to_lower(letter)) {
    case 'd':
        return add_perl_class(parser, "digit", is_capital);
    case 's':
        return add_perl_class(parser, "space", is_capital);
    case 'w':
        return add_perl_class(parser, "word", is_capital);
    case 'p':
        return parse_property(parser, start, is_capital);
    default:
        break;
    }
    if (letter == 'x') {
        return parse_hexadecimal(parser, start);
    }
    if (letter <= LAST_ASCII && (!is_word_byte(letter) || letter == '_')) {
        return letter;
    }
    if ((letter >= '1' && letter <= '9') || letter == 'k' || letter == 'g') {
        return syntax_error(parser, start, WHY_NO_BACKREFERENCES);
    }
    const char *control = strchr(controls, letter);
    return control != NULL ? (uint8_t)control[1] : syntax_error(parser, start, "unknown escape");
}

bool parse_escape(struct parser *parser) {
    static const struct {
        char spelling[3];
        enum look look;
    } looks[] = {{"\\A", LOOK_TEXT_START},    {"\\z", LOOK_TEXT_END},   {"\\b", LOOK_WORD_EDGE},
                 {"\\B", LOOK_NOT_WORD_EDGE}, {"\\<", LOOK_WORD_START}, {"\\>", LOOK_WORD_END}};
    for (size_t i = 0; i < sizeof looks / sizeof *looks; i++) {
        if (accept(parser, looks[i].spelling)) {
            emit_look(parser, looks[i].look);
            return true;
        }
    }
    uint32_t code = parse_escaped_member(parser);
    if (code == A_CLASS) {
        emit_class(parser);
    } else {
        emit_character(parser, code);
    }
    return false;
}

/* Returns false, having read nothing, unless the form [:name:] is next. */
static bool parse_posix_class(struct parser *parser) {
    const size_t start = parser->at;
    if (!accept(parser, "[:")) {
        return false;
    }
    const bool negates = accept(parser, "^");
    const size_t name = parser->at;
    const size_t first = class_size(parser);
    while (peek(parser) > 0 && is_letter((uint8_t)peek(parser))) {
        parser->at++;
    }
    if (!accept(parser, ":]")) {
        parser->at = start;
        return false;
    }
    if (!add_ascii_class(parser, parser->text + name, parser->at - 2 - name)) {
        syntax_error(parser, start, "this names no POSIX class");
    }
    class_close(parser, first, negates);
    return true;
}

static uint32_t parse_member(struct parser *parser) {
    if (parse_posix_class(parser)) {
        return A_CLASS;
    }
    return peek(parser) == '\\' ? parse_escaped_member(parser) : parse_character(parser);
}

static void parse_range(struct parser *parser) {
    const size_t start = parser->at;
    const uint32_t first = parse_member(parser);
    uint32_t last = first;
    if (first == A_CLASS) {
        return;
    }
    if (peek(parser) == '-' && parser->at + 1 < parser->length &&
        parser->text[parser->at + 1] != ']') {
        parser->at++;
        last = parse_member(parser);
    }
    if (last == A_CLASS || last < first) {
        syntax_error(parser, start, "a range goes from one character up to another");
    }
    class_add(parser, first, last);
}

void parse_brackets(struct parser *parser) {
    enum { MOST_UNMERGED = 1 << 15 }; /* so that repeating a large class takes no more memory */
    const size_t start = parser->at++;
    const bool negates = accept(parser, "^");
    size_t merged = 0;
    skip_spacing(parser);
    do {
        if (peek(parser) == END_OF_PATTERN) {
            syntax_error(parser, start, "this class is never closed");
            return;
        }
        parse_range(parser);
        if (class_size(parser) > merged + MOST_UNMERGED) {
            class_close(parser, 0, false);
            merged = class_size(parser);
        }
        skip_spacing(parser);
    } while (!accept(parser, "]"));
    class_close(parser, 0, negates);
    emit_class(parser);
}
