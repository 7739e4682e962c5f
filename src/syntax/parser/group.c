/* Everything in round brackets. What follows the bracket says which kind of group it is. */
#include "syntax/parser/parser.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds it

enum group_kind {
    GROUP_BARE,
    GROUP_CAPTURE,
    GROUP_NAMED,
    GROUP_BRANCH_RESET,
    GROUP_ATOMIC,
    GROUP_AHEAD,
    GROUP_NOT_AHEAD,
    GROUP_BEHIND,
    GROUP_NOT_BEHIND,
    GROUP_CONDITIONAL,
    GROUP_FLAGS,
    /* These have no body. */
    GROUP_BACKREFERENCE,
    GROUP_CALL,
    GROUP_VERB,
};

/* The first that fits is taken. Look-around that is not atomic differs from the usual kind only to
 * a backreference. */
static const struct {
    const char *text;
    enum group_kind kind;
} openers[] = {
    {"?:", GROUP_BARE},
    {"?=", GROUP_AHEAD},
    {"?!", GROUP_NOT_AHEAD},
    {"?<=", GROUP_BEHIND},
    {"?<!", GROUP_NOT_BEHIND},
    {"?<*", GROUP_BEHIND},
    {"?<", GROUP_NAMED},
    {"?P<", GROUP_NAMED},
    {"?'", GROUP_NAMED},
    {"?>", GROUP_ATOMIC},
    {"?|", GROUP_BRANCH_RESET},
    {"?*", GROUP_AHEAD},
    {"?P=", GROUP_BACKREFERENCE},
    {"?P>", GROUP_CALL},
    {"?&", GROUP_CALL},
    {"?", GROUP_FLAGS},
    {"*atomic:", GROUP_ATOMIC},
    {"*pla:", GROUP_AHEAD},
    {"*positive_lookahead:", GROUP_AHEAD},
    {"*napla:", GROUP_AHEAD},
    {"*non_atomic_positive_lookahead:", GROUP_AHEAD},
    {"*nla:", GROUP_NOT_AHEAD},
    {"*negative_lookahead:", GROUP_NOT_AHEAD},
    {"*plb:", GROUP_BEHIND},
    {"*positive_lookbehind:", GROUP_BEHIND},
    {"*naplb:", GROUP_BEHIND},
    {"*non_atomic_positive_lookbehind:", GROUP_BEHIND},
    {"*nlb:", GROUP_NOT_BEHIND},
    {"*negative_lookbehind:", GROUP_NOT_BEHIND},
    {"*", GROUP_VERB},
};

/* What follows (? where it is none of the openers. */
static enum group_kind kind_after_question_mark(struct parser *parser, size_t start) {
    const int next = peek(parser);
    if (is_digit(next) || ((next == '+' || next == '-') && is_digit(peek_ahead(parser, 1))) ||
        (is_next(parser, "R)") && has_rule(parser, RULE_PERL_FLAGS))) {
        return GROUP_CALL;
    }
    if (next == 'C' || next == '{' || is_next(parser, "?{")) {
        syntax_error(parser, start, "callouts and embedded code are not supported");
    } else if (next == '~') {
        syntax_error(parser, start, "the absence operator is not supported");
    }
    return next == '(' ? GROUP_CONDITIONAL : GROUP_FLAGS;
}

static enum group_kind parse_opener(struct parser *parser, size_t start) {
    const bool is_special =
        (peek(parser) == '?' || peek(parser) == '*') && !has_rule(parser, RULE_BASIC_GRAMMAR);
    for (size_t i = 0; is_special && i < sizeof openers / sizeof *openers; i++) {
        if (accept(parser, openers[i].text)) {
            return openers[i].kind == GROUP_FLAGS ? kind_after_question_mark(parser, start)
                                                  : openers[i].kind;
        }
    }
    return has_flag(parser, SYNTAX_NAMED_ONLY) ? GROUP_BARE : GROUP_CAPTURE;
}

static const struct node *parse_capture(struct parser *parser, uint32_t group) {
    const struct node *body = parse_alternation(parser, false);
    if (parser->is_prefilter && !has_failed(parser)) {
        note_group_body(parser, group, body);
    }
    return new_node(
        parser->forest,
        (struct node){.kind = NODE_GROUP, .child_count = 1, .children = &body, .group = group});
}

static const struct node *parse_around(struct parser *parser, size_t start, enum group_kind kind) {
    const struct around around = {.is_behind = kind == GROUP_BEHIND || kind == GROUP_NOT_BEHIND,
                                  .is_negated =
                                      kind == GROUP_NOT_AHEAD || kind == GROUP_NOT_BEHIND};
    const size_t widenings = parser->widenings;
    refuse_if_approximate(parser, start, "an approximate pattern cannot have look-around");
    parser->around_depth++;
    const struct node *body = parse_alternation(parser, false);
    parser->around_depth--;
    return around_node(parser, body, around, widenings);
}

/* Reads from the opener's end up to the closing bracket. */
static const struct node *parse_body(struct parser *parser, size_t start, enum group_kind kind) {
    const size_t widenings = parser->widenings;
    switch (kind) {
    case GROUP_CAPTURE:
        return parse_capture(parser, open_group(parser));
    case GROUP_NAMED:
        return parse_capture(
            parser, open_named_group(parser, parser->text[parser->at - 1] == '<' ? '>' : '\''));
    case GROUP_ATOMIC:
        refuse_if_approximate(parser, start, "an approximate pattern cannot have an atomic group");
        return atomic_node(parser, parse_alternation(parser, false), widenings);
    case GROUP_AHEAD:
    case GROUP_NOT_AHEAD:
    case GROUP_BEHIND:
    case GROUP_NOT_BEHIND:
        return parse_around(parser, start, kind);
    case GROUP_CONDITIONAL:
        return parse_conditional(parser, start);
    default:
        return parse_alternation(parser, kind == GROUP_BRANCH_RESET);
    }
}

const struct node *parse_group(struct parser *parser) {
    const size_t start = parser->at;
    const unsigned outer_flags = parser->flags;
    accept_operator(parser, '(');
    const enum group_kind kind = parse_opener(parser, start);
    if (kind == GROUP_VERB) {
        return parse_verb(parser, start);
    }
    if (kind == GROUP_BACKREFERENCE || kind == GROUP_CALL) {
        return parse_reference(parser, start, kind == GROUP_CALL ? SUBROUTINE_CALL : BACKREFERENCE,
                               ')');
    }
    if (kind == GROUP_FLAGS) {
        parse_flags(parser);
        if (!accept(parser, ":")) {
            accept(parser, ")");
            return NULL;
        }
    }
    if (++parser->depth > parser->context->limits.nesting) {
        return limit_error(parser, start, TRAWL_LIMIT_REGEX_NESTING);
    }
    const size_t height = forest_height(parser->forest);
    if (parser->is_approximate && (parser->flags & ~outer_flags & SYNTAX_EXACT)) {
        forest_push(parser->forest, new_node(parser->forest, (struct node){.kind = NODE_GAP}));
    }
    forest_push(parser->forest, parse_body(parser, start, kind));
    const struct node *group = forest_join(parser->forest, NODE_SEQUENCE, height);
    if (!accept_operator(parser, ')')) {
        return unbalanced(parser, start, "this group is never closed");
    }
    parser->depth--;
    parser->flags = outer_flags;
    return kind == GROUP_CAPTURE || kind == GROUP_NAMED ? with_flags(parser, group) : group;
}

// NOLINTEND(misc-no-recursion)
