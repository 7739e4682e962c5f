/* The smallest pieces of a pattern: characters, numbers, and what lies between items. */
#include "syntax/parser/parser.h"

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

size_t parse_digits(struct parser *parser, unsigned base, size_t most, uint32_t *value) {
    static const char digits[] = "0123456789abcdef";
    size_t count = 0;
    for (*value = 0; count < most && peek(parser) != END_OF_PATTERN; parser->at++, count++) {
        const char *digit = memchr(digits, to_lower((uint8_t)peek(parser)), base);
        if (digit == NULL) {
            break;
        }
        *value = (uint32_t)min_size(base * *value + (size_t)(digit - digits), UNBOUNDED / 16);
    }
    return count;
}

void skip_quote_marks(struct parser *parser) {
    while (peek(parser) == '\\' && !has_rule(parser, RULE_BASIC_GRAMMAR)) {
        if (accept(parser, "\\E")) {
            parser->is_quoting = false;
        } else if (!parser->is_quoting && accept(parser, "\\Q")) {
            parser->is_quoting = true;
        } else {
            return;
        }
    }
}

/* Returns false if the pattern ends first. */
static bool skip_past(struct parser *parser, uint8_t last) {
    const uint8_t *found = memchr(parser->text + parser->at, last, parser->length - parser->at);
    parser->at = found != NULL ? (size_t)(found - parser->text) + 1 : parser->length;
    return found != NULL;
}

/* Perl adds Unicode's Pattern_White_Space: the next-line control, the marks of direction, and the
 * separators of lines and paragraphs. */
static bool skip_wide_space(struct parser *parser) {
    if (!has_flag(parser, SYNTAX_UNICODE)) {
        return accept(parser, "\x85");
    }
    return accept(parser, "\xC2\x85") || accept(parser, "\xE2\x80\x8E") ||
           accept(parser, "\xE2\x80\x8F") || accept(parser, "\xE2\x80\xA8") ||
           accept(parser, "\xE2\x80\xA9");
}

/* One space or comment, of those that the x flag allows. */
static bool skip_spacing(struct parser *parser) {
    const int next = peek(parser);
    if (next == '#') {
        skip_past(parser, '\n');
        return true;
    }
    if (next == ' ' || (next >= '\t' && next <= '\r')) {
        parser->at++;
        return true;
    }
    return has_rule(parser, RULE_PERL_FLAGS) && skip_wide_space(parser);
}

static bool skip_comment_group(struct parser *parser) {
    const size_t start = parser->at;
    if (has_rule(parser, RULE_BASIC_GRAMMAR) || !accept(parser, "(?#")) {
        return false;
    }
    if (!skip_past(parser, ')')) {
        unbalanced(parser, start, "this comment is never closed");
    }
    return true;
}

void skip_any_ignored(struct parser *parser) {
    do {
        skip_quote_marks(parser);
    } while (!parser->is_quoting && ((has_flag(parser, SYNTAX_SPACED) && skip_spacing(parser)) ||
                                     skip_comment_group(parser)));
}

static bool skip_spacing_in_brackets(struct parser *parser) {
    if (!has_rule(parser, RULE_PERL_FLAGS)) {
        return has_flag(parser, SYNTAX_SPACED) && skip_spacing(parser);
    }
    return has_flag(parser, SYNTAX_SPACED_BRACKETS) &&
           (accept(parser, " ") || accept(parser, "\t"));
}

void skip_ignored_in_brackets(struct parser *parser) {
    do {
        skip_quote_marks(parser);
    } while (!parser->is_quoting && skip_spacing_in_brackets(parser));
}
