/* The grammar of alternatives and sequences, by recursive descent through group.c.
 * TRAWL_LIMIT_REGEX_NESTING bounds the recursion. */
#include "syntax/parser/parser.h"
#include "syntax/program.h"

// NOLINTBEGIN(misc-no-recursion)

void check_size(struct parser *parser, uint64_t instructions) {
    const struct parse_context *context = parser->context;
    if (parser->forest->has_failed) {
        refuse(parser, TRAWL_ERROR_MEMORY, (struct parse_error){.offset = parser->at});
    } else if ((instructions + 1) * sizeof(struct instruction) + context->sets->bytes >
               context->limits.compiled_bytes) {
        limit_error(parser, excess(parser->at, 1), TRAWL_LIMIT_COMPILED_BYTES);
    }
}

/* Nodes are shared, and so cannot be changed. */
const struct node *with_flags(struct parser *parser, const struct node *node) {
    if (!parser->is_approximate || !has_flag(parser, SYNTAX_EXACT)) {
        return node;
    }
    struct node exact = *node;
    exact.is_exact = true;
    return new_node(parser->forest, exact);
}

/* Where edits are concerned, the flags at the end of a sequence hold for what joins it to others.
 * So there even one item gets a node of its own. */
const struct node *join_items(struct parser *parser, enum node_kind kind, size_t height) {
    const bool is_alone = forest_height(parser->forest) == height + 1;
    const struct node *node = forest_join(parser->forest, kind, height);
    if (is_alone && parser->is_approximate) {
        node = new_node(parser->forest,
                        (struct node){.kind = NODE_SEQUENCE, .child_count = 1, .children = &node});
    }
    return with_flags(parser, node);
}

static bool is_end_of_sequence(const struct parser *parser) {
    return peek(parser) == END_OF_PATTERN || is_operator_next(parser, '|') ||
           is_operator_next(parser, ')');
}

/* In the basic syntax ^ is an anchor only as a sequence's first item, and $ only as its last. */
static const struct node *parse_anchor(struct parser *parser, bool is_first) {
    const size_t start = parser->at++;
    const bool at_end = parser->text[start] == '$';
    if (has_rule(parser, RULE_BASIC_GRAMMAR) && !(at_end ? is_end_of_sequence(parser) : is_first)) {
        return byte_node(parser->text[start]);
    }
    const bool is_multiline = has_flag(parser, SYNTAX_MULTILINE);
    if (is_multiline && has_flag(parser, SYNTAX_CRLF)) {
        return look_node(parser, at_end ? LOOK_CRLF_END : LOOK_CRLF_START);
    }
    return look_node(parser, parser->dialect->anchors[is_multiline][at_end]);
}

static const struct node *parse_leaf(struct parser *parser, bool is_first) {
    switch (parser->is_quoting ? 0 : peek(parser)) {
    case '\\':
        return parse_escape(parser);
    case '[':
        return parse_brackets(parser);
    case '.':
        parser->at++;
        return dot_node(parser, has_flag(parser, SYNTAX_DOT_ALL));
    case '^':
    case '$':
        return parse_anchor(parser, is_first);
    case '*':
    case '+':
    case '?':
    case '{':
        if (!has_rule(parser, RULE_BASIC_GRAMMAR) &&
            (peek(parser) != '{' || has_rule(parser, RULE_POSSESSIVE)) && is_repeat_next(parser)) {
            return syntax_error(parser, parser->at, WHY_NOTHING_TO_REPEAT);
        }
        break;
    default:
        break;
    }
    return character_node(parser, parse_character(parser));
}

/* Most of most patterns is text. In every syntax a letter or a digit is a whole item, if another
 * follows it. */
static bool is_text_next(const struct parser *parser) {
    return peek_ahead(parser, 1) != END_OF_PATTERN && is_word_byte(parser->text[parser->at]) &&
           is_word_byte(parser->text[parser->at + 1]);
}

/* An item with the repeats that follow it, or NULL for flags alone. */
static const struct node *parse_item(struct parser *parser, bool is_first) {
    if (is_text_next(parser)) {
        return with_flags(parser, character_node(parser, parser->text[parser->at++]));
    }
    const size_t widenings = parser->widenings;
    if (is_operator_next(parser, '(')) {
        const struct node *group = parse_group(parser);
        return group != NULL ? parse_repeats(parser, group, widenings) : NULL;
    }
    const struct node *leaf = with_flags(parser, parse_leaf(parser, is_first));
    const bool is_look = leaf->facts.longest == 0 && has_trait(leaf, HAS_LOOKS);
    return is_look && !has_rule(parser, RULE_REPEATED_LOOKS)
               ? leaf
               : parse_repeats(parser, leaf, widenings);
}

const struct node *parse_sequence(struct parser *parser) {
    const size_t height = forest_height(parser->forest);
    const size_t accepts = parser->accepts;
    uint64_t instructions = 0;
    for (skip_ignored(parser); !is_end_of_sequence(parser); skip_ignored(parser)) {
        const bool may_be_skipped = parser->accepts > accepts;
        const struct node *item = parse_item(parser, forest_height(parser->forest) == height);
        if (item != NULL) {
            const struct repeat optional = {.most = 1, .is_greedy = true};
            item = may_be_skipped ? new_repeat(parser->forest, item, optional) : item;
            forest_push(parser->forest, item);
            check_size(parser, instructions += item->facts.instructions);
        }
    }
    return join_items(parser, NODE_SEQUENCE, height);
}

const struct node *parse_alternation(struct parser *parser, bool resets_groups) {
    const size_t height = forest_height(parser->forest);
    const uint32_t group_before = parser->last_group;
    uint32_t highest_group = group_before;
    uint64_t instructions = 0;
    do {
        parser->last_group = resets_groups ? group_before : parser->last_group;
        const struct node *alternative = parse_sequence(parser);
        forest_push(parser->forest, alternative);
        check_size(parser, instructions += alternative->facts.instructions);
        highest_group = (uint32_t)max_size(highest_group, parser->last_group);
    } while (accept_operator(parser, '|'));
    parser->last_group = highest_group;
    return join_items(parser, NODE_ALTERNATION, height);
}

// NOLINTEND(misc-no-recursion)
