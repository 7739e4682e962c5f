/* Classes in square brackets. The syntaxes differ most here: in what a hyphen, a backslash and an
 * inner bracket mean. */
#include "syntax/parser/parser.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds it

#define WHY_NO_RANGE "a range goes from one character up to another"

static const struct node *parse_class(struct parser *parser, struct class *class);

static bool is_unquoted_next(const struct parser *parser, const char *expected) {
    return !parser->is_quoting && is_next(parser, expected);
}

/* Whether the byte at this distance ends the search for the close of [:name:], or shows there is
 * none. The default syntax wants letters, Perl's stops at a bracket, and POSIX's never gives up. */
static bool rules_out_posix_form(const struct parser *parser, size_t distance, int mark) {
    const int next = peek_ahead(parser, distance);
    if (next == END_OF_PATTERN || has_rule(parser, RULE_BASIC_GRAMMAR)) {
        return next == END_OF_PATTERN;
    }
    if (has_rule(parser, RULE_PERL_CLASSES)) {
        return next == ']' || (next == '[' && peek_ahead(parser, distance + 1) == mark);
    }
    return mark != ':' || !(is_letter((uint8_t)next) || (next == '^' && distance == 2));
}

static bool is_posix_opener_next(const struct parser *parser) {
    return is_next(parser, "[:") || is_next(parser, "[.") || is_next(parser, "[=");
}

/* The length of the [:name:], [.name.] or [=name=] that is next, or 0. */
static size_t posix_form_length(const struct parser *parser) {
    if (!is_posix_opener_next(parser)) {
        return 0;
    }
    const int mark = peek_ahead(parser, 1);
    for (size_t distance = 2;; distance++) {
        const int next = peek_ahead(parser, distance);
        const int after = peek_ahead(parser, distance + 1);
        if (next == mark && after == ']') {
            return distance + 2;
        }
        if (rules_out_posix_form(parser, distance, mark)) {
            return 0;
        }
        distance +=
            next == '\\' && (after == ']' || after == '\\') && has_rule(parser, RULE_PERL_CLASSES);
    }
}

/* With no locale, [.a.] and [=a=] are just that character. Only the first may end a range. */
static struct member parse_collating_element(struct parser *parser, size_t start, size_t end) {
    if (!has_rule(parser, RULE_BASIC_GRAMMAR)) {
        return bad_member(parser, start, "collating elements are not supported in this syntax");
    }
    const uint32_t code = parse_character(parser);
    if (parser->at + 2 != end) {
        return bad_member(parser, start, "a collating element is one character");
    }
    parser->at = end;
    return parser->text[start + 1] == '.' ? (struct member){.code = code}
                                          : (struct member){.class = character_node(parser, code)};
}

static struct member parse_posix_form(struct parser *parser, size_t length) {
    const size_t start = parser->at;
    parser->at += 2;
    if (parser->text[start + 1] != ':') {
        return parse_collating_element(parser, start, start + length);
    }
    const bool negates = !has_rule(parser, RULE_BASIC_GRAMMAR) && accept(parser, "^");
    const struct name name = {parser->at, start + length - 2 - parser->at};
    const struct node *class = posix_class_node(parser, name, negates);
    parser->at = start + length;
    return class != NULL ? (struct member){.class = class}
                         : bad_member(parser, start, "this names no POSIX class");
}

const struct node *parse_nested_brackets(struct parser *parser) {
    struct class inner = {0};
    const struct node *class = parse_class(parser, &inner);
    buffer_release(&inner.ranges, parser->forest->arena);
    return class;
}

static struct member parse_nested_class(struct parser *parser) {
    if (++parser->depth > parser->context->limits.nesting) {
        return (struct member){.class = limit_error(parser, parser->at, TRAWL_LIMIT_REGEX_NESTING)};
    }
    const struct node *class = parse_nested_brackets(parser);
    parser->depth--;
    return (struct member){.class = class};
}

static struct member parse_member(struct parser *parser) {
    const int next = parser->is_quoting ? 0 : peek(parser);
    if (next == '\\' && !has_rule(parser, RULE_BASIC_GRAMMAR)) {
        return parse_escaped_member(parser);
    }
    if (next == '[') {
        const size_t length = posix_form_length(parser);
        if (length > 0) {
            return parse_posix_form(parser, length);
        }
        if (has_rule(parser, RULE_BASIC_GRAMMAR) && is_posix_opener_next(parser)) {
            return bad_member(parser, parser->at, "this class is never closed");
        }
        if (has_rule(parser, RULE_NESTED_BRACKETS) && peek_ahead(parser, 1) != ']') {
            return parse_nested_class(parser);
        }
    }
    return (struct member){.code = parse_character(parser)};
}

/* The default syntax allows no spacing within a range, or before the ^ that negates. */
static void skip_within(struct parser *parser) {
    (has_rule(parser, RULE_PERL_FLAGS) ? skip_ignored_in_brackets : skip_quote_marks)(parser);
}

static bool is_inner_hyphen_next(const struct parser *parser) {
    return is_unquoted_next(parser, "-") && peek_ahead(parser, 1) != ']' &&
           peek_ahead(parser, 1) != END_OF_PATTERN;
}

/* Reads the hyphen of a range. One that comes last is left, to be read as a member. */
static bool accept_range_hyphen(struct parser *parser) {
    skip_within(parser);
    if (!is_inner_hyphen_next(parser)) {
        return false;
    }
    const size_t hyphen = parser->at++;
    skip_within(parser);
    if (peek(parser) == END_OF_PATTERN || is_unquoted_next(parser, "]")) {
        parser->at = hyphen;
        parser->is_quoting = false;
        return false;
    }
    return true;
}

static void parse_range(struct parser *parser, struct class *class) {
    const size_t start = parser->at;
    const struct member first = parse_member(parser);
    if (first.class != NULL) {
        class_add_node(class, first.class);
        if (!has_rule(parser, RULE_LOOSE_HYPHENS) && !has_flag(parser, SYNTAX_PCRE1) &&
            is_inner_hyphen_next(parser)) {
            syntax_error(parser, start, WHY_NO_RANGE);
        }
        return;
    }
    const struct member last = accept_range_hyphen(parser) ? parse_member(parser) : first;
    if (last.class != NULL || last.code < first.code ||
        (has_rule(parser, RULE_BASIC_GRAMMAR) && is_inner_hyphen_next(parser))) {
        syntax_error(parser, start, WHY_NO_RANGE);
        return;
    }
    add_cased_range(parser, class, first.code, last.code);
}

static bool is_intersection_next(const struct parser *parser) {
    return has_rule(parser, RULE_NESTED_BRACKETS) && is_unquoted_next(parser, "&&");
}

/* Reads up to the closing bracket or an &&. The first member may be either. */
static void parse_members(struct parser *parser, size_t start, struct class *class) {
    class_begin(class, parser->forest, has_flag(parser, SYNTAX_UNICODE));
    skip_ignored_in_brackets(parser);
    do {
        if (peek(parser) == END_OF_PATTERN) {
            unbalanced(parser, start, "this class is never closed");
            return;
        }
        parse_range(parser, class);
        skip_ignored_in_brackets(parser);
    } while (!is_unquoted_next(parser, "]") && !is_intersection_next(parser));
}

/* What is in both is what neither complement has. */
static void parse_intersections(struct parser *parser, size_t start, struct class *class) {
    struct class other = {0};
    negate_class(parser, class);
    while (accept(parser, "&&")) {
        if (peek(parser) == ']') {
            syntax_error(parser, parser->at - 2, "&& needs a class on each side");
        }
        parse_members(parser, start, &other);
        negate_class(parser, &other);
        class_add_node(class, set_table_finish(parser->context->sets, &other));
        check_size(parser, 0);
    }
    negate_class(parser, class);
    buffer_release(&other.ranges, parser->forest->arena);
}

static const struct node *parse_class(struct parser *parser, struct class *class) {
    const size_t start = parser->at++;
    skip_within(parser);
    const bool negates = !parser->is_quoting && accept(parser, "^");
    parse_members(parser, start, class);
    if (is_intersection_next(parser)) {
        parse_intersections(parser, start, class);
    }
    if (!accept(parser, "]")) {
        return &empty_node;
    }
    if (negates) {
        negate_class(parser, class);
    }
    const struct node *node = set_table_finish(parser->context->sets, class);
    if (parser->depth > 0) {
        check_size(parser, 0); /* one class may hold any number of others */
    }
    return node;
}

/* GNU grep takes [:space:] for a slip, though POSIX makes it a class of six characters. */
static bool is_bare_posix_class(const struct parser *parser) {
    if (!has_rule(parser, RULE_BASIC_GRAMMAR)) {
        return has_rule(parser, RULE_PERL_CLASSES) && !has_rule(parser, RULE_NESTED_BRACKETS) &&
               posix_form_length(parser) > 0;
    }
    const size_t first = peek_ahead(parser, 1) == '^' ? 2 : 1;
    size_t end = first;
    bool has_name = false;
    for (int next; (next = peek_ahead(parser, end)) > 0 && strchr("[-]", next) == NULL; end++) {
        has_name |= next != ':';
    }
    return has_name && peek_ahead(parser, first) == ':' && peek_ahead(parser, end - 1) == ':' &&
           peek_ahead(parser, end) == ']';
}

const struct node *parse_brackets(struct parser *parser) {
    if (has_rule(parser, RULE_PERL_CLASSES) &&
        (accept(parser, "[[:<:]]") || accept(parser, "[[:>:]]"))) {
        return spelt_look_node(parser, parser->text[parser->at - 4] == '<' ? LOOK_WORD_START
                                                                           : LOOK_WORD_END);
    }
    if (is_bare_posix_class(parser)) {
        return syntax_error(parser, parser->at,
                            "a POSIX class belongs within brackets, as in [[:space:]]");
    }
    return parse_class(parser, &parser->context->brackets);
}

// NOLINTEND(misc-no-recursion)
