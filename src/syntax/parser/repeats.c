/* What may follow an item: * + ? and counts in braces, each perhaps lazy or possessive. */
#include "syntax/parser/parser.h"

/* A level of nesting makes a tree up to five deeper, and more where repeats are stacked, as in a**.
 * Those count against the limit too, since trees are walked by recursion. */
enum { DEPTH_PER_LEVEL = 8 };

/* Reads what follows the opening brace. Returns false if that is no count. */
static bool parse_counts(struct parser *parser, struct repeat *repeat) {
    const bool has_least = parse_digits(parser, 10, SIZE_MAX, &repeat->least) > 0;
    const bool has_comma = accept(parser, ",");
    const bool has_most = has_comma && parse_digits(parser, 10, SIZE_MAX, &repeat->most) > 0;
    if (!has_most) {
        repeat->most = has_comma ? UNBOUNDED : repeat->least;
    }
    const bool is_count = has_least || (has_most && has_rule(parser, RULE_OPTIONAL_LEAST)) ||
                          (has_comma && has_rule(parser, RULE_BASIC_GRAMMAR));
    return is_count && accept_operator(parser, '}');
}

/* A brace that starts no count is left to be read as itself. */
static bool parse_bounds(struct parser *parser, struct repeat *repeat) {
    const size_t start = parser->at;
    *repeat = (struct repeat){.most = UNBOUNDED};
    if (!parser->is_quoting && accept_byte(parser, '*')) {
        return true;
    }
    if (accept_operator(parser, '+')) {
        repeat->least = 1;
    } else if (accept_operator(parser, '?')) {
        repeat->most = 1;
    } else if (accept_operator(parser, '{') && !parse_counts(parser, repeat)) {
        if (has_rule(parser, RULE_BASIC_GRAMMAR)) {
            syntax_error(parser, start, "\\{ takes one or two counts, and then \\}");
        }
        parser->at = start;
    }
    return parser->at > start;
}

bool is_repeat_next(struct parser *parser) {
    const size_t start = parser->at;
    const bool is_there = parse_bounds(parser, &(struct repeat){0});
    parser->at = start;
    return is_there;
}

static void check_repeat(struct parser *parser, size_t start, const struct node *item,
                         struct repeat repeat, size_t stacked) {
    const struct parse_limits *limits = &parser->context->limits;
    if (repeat.least > repeat.most) {
        syntax_error(parser, start, "this repeat's least count is above its greatest");
    } else if (parser->text[parser->at - 1] == '}' &&
               (repeat.most == UNBOUNDED ? repeat.least : repeat.most) > limits->repeats) {
        limit_error(parser, start, TRAWL_LIMIT_REGEX_REPEAT);
    } else if (parser->depth + stacked > limits->nesting ||
               item->facts.depth / DEPTH_PER_LEVEL > limits->nesting) {
        limit_error(parser, parser->at - 1, TRAWL_LIMIT_REGEX_NESTING);
    }
}

/* Reads the ? or + after a repeat. Returns whether it is possessive. */
static bool parse_manner(struct parser *parser, struct repeat *repeat) {
    if (has_rule(parser, RULE_POSSESSIVE)) {
        skip_ignored(parser);
        if (accept_operator(parser, '+')) {
            refuse_if_approximate(parser, parser->at - 1,
                                  "an approximate pattern cannot have a possessive repeat");
            repeat->is_greedy = true;
            return true;
        }
    }
    const bool is_lazy = !has_rule(parser, RULE_BASIC_GRAMMAR) && accept_operator(parser, '?');
    repeat->is_greedy = is_lazy == has_flag(parser, SYNTAX_UNGREEDY);
    return false;
}

const struct node *parse_repeats(struct parser *parser, const struct node *item, size_t widenings) {
    for (size_t stacked = 0; stacked == 0 || has_rule(parser, RULE_STACKED_REPEATS); stacked++) {
        skip_ignored(parser);
        const size_t start = parser->at;
        struct repeat repeat;
        if (!parse_bounds(parser, &repeat)) {
            break;
        }
        check_repeat(parser, start, item, repeat, stacked);
        if (has_failed(parser)) {
            return &empty_node;
        }
        if (may_end_early(parser, widenings)) {
            repeat.least = repeat.least > 0;
        }
        repeat.stops_when_empty = has_rule(parser, RULE_STOPS_WHEN_EMPTY);
        const bool is_possessive = parse_manner(parser, &repeat);
        item = with_flags(parser, new_repeat(parser->forest, item, repeat));
        item = is_possessive ? atomic_node(parser, item, widenings) : item;
        check_size(parser, item->facts.instructions);
    }
    return item;
}
