/* What a backslash starts. The dialect says what kind of escape each letter is. */
#include "syntax/parser/parser.h"

static struct member parse_property(struct parser *parser, size_t start, bool negates) {
    const bool has_braces = accept(parser, "{");
    negates ^= has_braces && accept(parser, "^");
    const uint8_t *name = parser->text + parser->at;
    const size_t left = parser->length - parser->at;
    const uint8_t *end = has_braces ? memchr(name, '}', left) : left > 0 ? name + 1 : NULL;
    if (!has_flag(parser, SYNTAX_UNICODE) && !has_rule(parser, RULE_PERL_CLASSES)) {
        return bad_member(parser, start, "Unicode classes need TRAWL_UTF8, or the u flag");
    }
    const struct node *class =
        end != NULL ? property_node(parser, name, (size_t)(end - name), negates) : NULL;
    if (class == NULL) {
        return bad_member(parser, start, "this names no Unicode class that is supported");
    }
    parser->at += (size_t)(end - name) + has_braces;
    return (struct member){.class = class};
}

static struct member checked_code(struct parser *parser, size_t start, uint32_t code) {
    if (!has_flag(parser, SYNTAX_UNICODE) && code > UINT8_MAX) {
        return bad_member(parser, start,
                          has_rule(parser, RULE_PERL_FLAGS)
                              ? "a code above FF needs TRAWL_UTF8"
                              : "a code above FF needs TRAWL_UTF8, or the u flag");
    }
    if (code > LAST_CODE || (code >= 0xD800 && code <= 0xDFFF)) {
        return bad_member(parser, start, "this is the code of no character");
    }
    return (struct member){.code = code};
}

/* Reads digits and a closing brace. */
static bool parse_braced_code(struct parser *parser, unsigned base, uint32_t *code) {
    return parse_digits(parser, base, SIZE_MAX, code) > 0 && accept(parser, "}");
}

static struct member parse_hexadecimal(struct parser *parser, size_t start) {
    uint32_t code = 0;
    const bool is_sound = accept(parser, "{") ? parse_braced_code(parser, 16, &code)
                                              : parse_digits(parser, 16, 2, &code) == 2 ||
                                                    has_rule(parser, RULE_SHORT_HEXADECIMAL);
    return is_sound
               ? checked_code(parser, start, code)
               : bad_member(parser, start, "\\x takes two hexadecimal digits, or some in braces");
}

/* It names a character, so among bytes only one that is the same there. */
static struct member parse_four_digits(struct parser *parser, size_t start) {
    uint32_t code = 0;
    if (parse_digits(parser, 16, 4, &code) < 4) {
        return bad_member(parser, start, "\\u takes four hexadecimal digits");
    }
    return code > LAST_ASCII && !has_flag(parser, SYNTAX_UNICODE)
               ? bad_member(parser, start, "\\u needs TRAWL_UTF8 for a code above 7F")
               : checked_code(parser, start, code);
}

/* Reads what follows \N, where that is no repeat. */
static struct member parse_named_code(struct parser *parser, size_t start) {
    uint32_t code = 0;
    return has_flag(parser, SYNTAX_UNICODE) && accept(parser, "{U+") &&
                   parse_braced_code(parser, 16, &code)
               ? checked_code(parser, start, code)
               : bad_member(parser, start,
                            "\\N names a character only as \\N{U+41}, and under TRAWL_UTF8");
}

static struct member parse_control(struct parser *parser, size_t start) {
    const int next = peek(parser);
    if (next < ' ' || next > '~') {
        return bad_member(parser, start, "\\c takes a printable ASCII character");
    }
    parser->at++;
    return (struct member){.code = (uint32_t)(is_letter((uint8_t)next) ? next % 32 : next ^ 64)};
}

/* The first digit has been read. \8 and \9 are those digits. */
static struct member parse_short_octal(struct parser *parser, size_t start) {
    uint32_t code = parser->text[start + 1];
    if (code < '8') {
        parser->at = start + 1;
        parse_digits(parser, 8, 3, &code);
    }
    return checked_code(parser, start, code);
}

static struct member parse_plain(struct parser *parser, size_t start) {
    parser->at = start + 1;
    const uint8_t byte = parser->text[parser->at];
    if (!is_letter(byte) || has_rule(parser, RULE_BASIC_GRAMMAR) ||
        (has_flag(parser, SYNTAX_PCRE1) && strchr("LlUu", byte) == NULL)) {
        return (struct member){.code = parse_character(parser)};
    }
    return bad_member(parser, start,
                      strchr("FLlUu", peek(parser)) != NULL
                          ? "unknown escape: \\F, \\L, \\l, \\U and \\u are not supported"
                          : "unknown escape");
}

static struct escape next_escape(const struct parser *parser) {
    const int letter = peek_ahead(parser, 1);
    return parser->dialect->escapes[letter > 0 && letter <= LAST_ASCII ? letter : 0];
}

struct member parse_escaped_member(struct parser *parser) {
    const struct escape escape = next_escape(parser);
    const size_t start = parser->at++;
    if (peek(parser) == END_OF_PATTERN) {
        return (struct member){.class =
                                   unbalanced(parser, start, "the pattern ends in a backslash")};
    }
    const uint8_t letter = parser->text[parser->at++];
    const bool negates = letter != to_lower(letter);
    uint32_t code = 0;
    switch ((enum escape_kind)escape.kind) {
    case ESCAPE_PLAIN:
        return parse_plain(parser, start);
    case ESCAPE_CODE:
        return (struct member){.code = escape.value};
    case ESCAPE_CONTROL:
        return parse_control(parser, start);
    case ESCAPE_HEXADECIMAL:
        return parse_hexadecimal(parser, start);
    case ESCAPE_FOUR_DIGITS:
        return parse_four_digits(parser, start);
    case ESCAPE_OCTAL:
        return accept(parser, "{") && parse_braced_code(parser, 8, &code)
                   ? checked_code(parser, start, code)
                   : bad_member(parser, start, "\\o takes octal digits in braces");
    case ESCAPE_NUMBER:
        return parse_short_octal(parser, start);
    case ESCAPE_CLASS:
        return (struct member){.class = escaped_class_node(parser, escape.value, negates)};
    case ESCAPE_PROPERTY:
        return parse_property(parser, start, negates);
    default:
        break;
    }
    if (escape.kind == ESCAPE_NOT_NEWLINE && peek(parser) == '{') {
        return parse_named_code(parser, start);
    }
    const bool is_text =
        !is_letter(letter) || (letter == 'g' && has_rule(parser, RULE_PERL_CLASSES));
    return is_text         ? (struct member){.code = letter}
           : letter == 'b' ? (struct member){.code = '\b'}
                           : bad_member(parser, start, "this escape cannot stand in a class");
}

/* \12 is a backreference once twelve groups have opened, and until then octal. */
static bool parse_decimal_reference(struct parser *parser, uint32_t *group) {
    const int first = parser->text[--parser->at];
    parse_digits(parser, 10, SIZE_MAX, group);
    if (has_flag(parser, SYNTAX_PCRE1) && first >= '8') {
        return *group <= parser->last_group;
    }
    return first != '0' && (*group < 10 || first >= '8' || *group <= parser->last_group);
}

static const struct node *atomic_shorthand(struct parser *parser, size_t start,
                                           enum shorthand shorthand) {
    refuse_if_approximate(parser, start,
                          "an approximate pattern cannot have \\R or \\X, which are atomic groups");
    return atomic_node(parser, shorthand_node(parser, shorthand), parser->widenings);
}

static const struct node *keep_node(struct parser *parser, size_t start) {
    refuse_if_approximate(parser, start, "an approximate pattern cannot have \\K");
    if (!keeps_irregular(parser)) {
        return &empty_node;
    }
    return parser->around_depth > 0 ? syntax_error(parser, start, "\\K cannot stand in look-around")
                                    : new_node(parser->forest, (struct node){.kind = NODE_KEEP});
}

/* Reads what follows the letter. Gives NULL if the escape is one that brackets may hold too. */
static const struct node *parse_unbracketed(struct parser *parser, size_t start,
                                            struct escape escape) {
    const uint8_t letter = parser->text[start + 1];
    uint32_t group = 0;
    switch ((enum escape_kind)escape.kind) {
    case ESCAPE_LOOK:
        return spelt_look_node(parser, escape.value);
    case ESCAPE_NOT_NEWLINE:
        return peek(parser) != '{' || is_repeat_next(parser) ? dot_node(parser, false) : NULL;
    case ESCAPE_LINE_BREAK:
        return atomic_shorthand(parser, start,
                                has_flag(parser, SYNTAX_ASCII_BREAKS) ? SHORTHAND_ASCII_LINE_BREAK
                                                                      : SHORTHAND_LINE_BREAK);
    case ESCAPE_GRAPHEME:
        return atomic_shorthand(parser, start, SHORTHAND_GRAPHEME);
    case ESCAPE_ANY_BYTE:
        return has_flag(parser, SYNTAX_UNICODE)
                   ? syntax_error(parser, start, "\\C is not supported under TRAWL_UTF8")
                   : dot_node(parser, true);
    case ESCAPE_KEEP:
        return keep_node(parser, start);
    case ESCAPE_SEARCH_START:
        return search_start_node(parser, start);
    case ESCAPE_REFERENCE:
        return parse_escaped_reference(parser, start, letter);
    case ESCAPE_DIGIT_REFERENCE:
        return numbered_reference(parser, start, BACKREFERENCE, letter - (uint32_t)'0');
    case ESCAPE_NUMBER:
        return parse_decimal_reference(parser, &group)
                   ? numbered_reference(parser, start, BACKREFERENCE, group)
                   : NULL;
    default:
        return NULL;
    }
}

const struct node *parse_escape(struct parser *parser) {
    const size_t start = parser->at;
    const struct escape escape = next_escape(parser);
    if (escape.kind != ESCAPE_PLAIN) {
        parser->at += 2;
        const struct node *node = parse_unbracketed(parser, start, escape);
        if (node != NULL) {
            return node;
        }
        parser->at = start;
    }
    const struct member member = parse_escaped_member(parser);
    return member.class != NULL ? member.class : character_node(parser, member.code);
}
