/* What a backslash or a square bracket starts. */
#include "syntax/parser.h"

/* One character, or else a whole class. */
struct member {
    uint32_t code;
    const struct node *class; /* or NULL */
};

static struct member bad_member(struct parser *parser, size_t at, const char *why) {
    return (struct member){.class = syntax_error(parser, at, why)};
}

void skip_spacing(struct parser *parser) {
    for (bool in_comment = false; has_flag(parser, SYNTAX_SPACED) && peek(parser) != END_OF_PATTERN;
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
    size_t length = code > LAST_ASCII && has_flag(parser, SYNTAX_UNICODE)
                        ? utf8_decode(parser->text + parser->at, parser->length - parser->at, &code)
                        : 1;
    if (length == 0) {
        syntax_error(parser, parser->at, "this is not valid UTF-8");
        return 0;
    }
    parser->at += length;
    return code;
}

static struct member parse_property(struct parser *parser, size_t start, bool negates) {
    const bool has_braces = accept(parser, "{");
    negates ^= has_braces && accept(parser, "^");
    const uint8_t *name = parser->text + parser->at;
    const size_t left = parser->length - parser->at;
    const uint8_t *end = has_braces ? memchr(name, '}', left) : left > 0 ? name + 1 : NULL;
    if (!has_flag(parser, SYNTAX_UNICODE)) {
        return bad_member(parser, start, "Unicode classes need TRAWL_UTF8, or the u flag");
    }
    const struct node *class =
        end != NULL ? property_node(parser, name, (size_t)(end - name), negates) : NULL;
    if (class == NULL) {
        return bad_member(parser, start, "this names no Unicode class");
    }
    parser->at += (size_t)(end - name) + has_braces;
    return (struct member){.class = class};
}

static struct member parse_hexadecimal(struct parser *parser, size_t start) {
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
        return bad_member(parser, start, "\\x takes two hexadecimal digits, or some in braces");
    }
    if (!has_flag(parser, SYNTAX_UNICODE) && code > UINT8_MAX) {
        return bad_member(parser, start, "a code above FF needs TRAWL_UTF8, or the u flag");
    }
    if (code == NO_CODE || (code >= 0xD800 && code <= 0xDFFF)) {
        return bad_member(parser, start, "this is the code of no character");
    }
    return (struct member){.code = (uint32_t)code};
}

/* Any escape but a look. */
static struct member parse_escaped_member(struct parser *parser) {
    static const char controls[] = "a\at\tn\nv\vf\fr\r";
    const size_t start = parser->at++;
    if (peek(parser) == END_OF_PATTERN) {
        return bad_member(parser, start, "the pattern ends in a backslash");
    }
    const uint8_t letter = parser->text[parser->at++];
    const uint8_t small = to_lower(letter);
    if (small == 'd' || small == 's' || small == 'w') {
        return (struct member){.class = perl_class_node(parser, letter)};
    }
    if (small == 'p') {
        return parse_property(parser, start, letter != small);
    }
    if (letter == 'x') {
        return parse_hexadecimal(parser, start);
    }
    if (letter <= LAST_ASCII && (!is_word_byte(letter) || letter == '_')) {
        return (struct member){.code = letter};
    }
    if ((letter >= '1' && letter <= '9') || letter == 'k' || letter == 'g') {
        return bad_member(parser, start, WHY_NO_BACKREFERENCES);
    }
    const char *control = strchr(controls, letter);
    return control != NULL ? (struct member){.code = (uint8_t)control[1]}
                           : bad_member(parser, start, "unknown escape");
}

const struct node *parse_escape(struct parser *parser) {
    static const struct {
        uint8_t letter;
        enum look look;
    } looks[] = {{'A', LOOK_TEXT_START},    {'z', LOOK_TEXT_END},   {'b', LOOK_WORD_EDGE},
                 {'B', LOOK_NOT_WORD_EDGE}, {'<', LOOK_WORD_START}, {'>', LOOK_WORD_END}};
    for (size_t i = 0; i < sizeof looks / sizeof *looks && parser->at + 1 < parser->length; i++) {
        if (parser->text[parser->at + 1] == looks[i].letter) {
            parser->at += 2;
            return look_node(parser, looks[i].look);
        }
    }
    const struct member member = parse_escaped_member(parser);
    return member.class != NULL ? member.class : character_node(parser, member.code);
}

/* Returns NULL, having read nothing, unless the form [:name:] is next. */
static const struct node *parse_posix_class(struct parser *parser) {
    const size_t start = parser->at;
    if (!accept(parser, "[:")) {
        return NULL;
    }
    const bool negates = accept(parser, "^");
    const size_t name = parser->at;
    while (peek(parser) > 0 && is_letter((uint8_t)peek(parser))) {
        parser->at++;
    }
    if (!accept(parser, ":]")) {
        parser->at = start;
        return NULL;
    }
    const struct node *class =
        ascii_class_node(parser, parser->text + name, parser->at - 2 - name, negates);
    return class != NULL ? class : syntax_error(parser, start, "this names no POSIX class");
}

static struct member parse_member(struct parser *parser) {
    const struct node *class = parse_posix_class(parser);
    if (class != NULL) {
        return (struct member){.class = class};
    }
    return peek(parser) == '\\' ? parse_escaped_member(parser)
                                : (struct member){.code = parse_character(parser)};
}

static void parse_range(struct parser *parser, struct class *class) {
    const size_t start = parser->at;
    const struct member first = parse_member(parser);
    struct member last = first;
    if (first.class != NULL) {
        class_add_node(class, first.class);
        return;
    }
    if (peek(parser) == '-' && parser->at + 1 < parser->length &&
        parser->text[parser->at + 1] != ']') {
        parser->at++;
        last = parse_member(parser);
    }
    if (last.class != NULL || last.code < first.code) {
        syntax_error(parser, start, "a range goes from one character up to another");
        return;
    }
    add_cased_range(parser, class, first.code, last.code);
}

const struct node *parse_brackets(struct parser *parser) {
    struct class *class = &parser->context->brackets;
    const size_t start = parser->at++;
    const bool negates = accept(parser, "^");
    class_begin(class, parser->forest, has_flag(parser, SYNTAX_UNICODE));
    skip_spacing(parser);
    do {
        if (peek(parser) == END_OF_PATTERN) {
            return syntax_error(parser, start, "this class is never closed");
        }
        parse_range(parser, class);
        skip_spacing(parser);
    } while (!accept(parser, "]"));
    if (negates) {
        class_negate(class);
    }
    return set_table_finish(parser->context->sets, class);
}
