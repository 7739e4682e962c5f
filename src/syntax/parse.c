/* A whole pattern: its body, which parser/ reads, and the looks that its flags put around that. */
#include "syntax/parser/parser.h"
#include "syntax/perl_rules.h"
#include "syntax/program.h"

uint64_t compiled_bytes(const struct node *root) {
    return (root->facts.instructions + UINT64_C(1)) * sizeof(struct instruction);
}

static const struct node *parse_literal(struct parser *parser) {
    const size_t height = forest_height(parser->forest);
    while (peek(parser) != END_OF_PATTERN) {
        forest_push(parser->forest, character_node(parser, parse_character(parser)));
    }
    return forest_join(parser->forest, NODE_SEQUENCE, height);
}

static void push_boundary(struct parser *parser, unsigned flags, bool at_end) {
    parser->flags = (flags & TRAWL_UTF8 ? SYNTAX_UNICODE : 0U) |
                    (flags & TRAWL_ASCII_CLASSES ? SYNTAX_ASCII_CLASSES : 0U);
    if (flags & TRAWL_WHOLE_TEXT) {
        forest_push(parser->forest, look_node(parser, at_end ? LOOK_TEXT_END : LOOK_TEXT_START));
    } else if (flags & TRAWL_WHOLE_LINE) {
        forest_push(parser->forest, look_node(parser, at_end ? LOOK_LINE_END : LOOK_LINE_START));
    } else if (flags & TRAWL_WHOLE_WORD) {
        forest_push(parser->forest,
                    look_node(parser, at_end ? LOOK_NO_WORD_AFTER : LOOK_NO_WORD_BEFORE));
    }
}

static const struct node *parse_regex(struct parser *parser) {
    parser->flags |= parser->dialect->first_flags;
    const struct node *body = parse_alternation(parser, false);
    if (peek(parser) != END_OF_PATTERN) {
        unbalanced(parser, parser->at, "this bracket closes no group");
    }
    return body;
}

/* The settings that a pattern's flags ask it to start with. */
static unsigned first_settings(unsigned flags) {
    const unsigned under_utf8 = flags & TRAWL_UTF8 ? flags : 0;
    return (flags & TRAWL_CASELESS ? SYNTAX_CASELESS : 0U) |
           (flags & TRAWL_DOT_ALL ? SYNTAX_DOT_ALL : 0U) |
           (flags & TRAWL_MULTILINE ? SYNTAX_MULTILINE : 0U) |
           (under_utf8 & TRAWL_STRAY_BYTES ? SYNTAX_STRAY_BYTES : 0U) |
           (under_utf8 & TRAWL_UNICODE_POSIX ? SYNTAX_LOCALE_CLASSES : 0U);
}

static const struct node *parse_root(struct parser *parser, unsigned flags) {
    push_boundary(parser, flags, false);
    parser->flags |= first_settings(flags);
    if ((flags & TRAWL_PCRE1) && parser->dialect->syntax == TRAWL_SYNTAX_PERL) {
        parser->flags |= SYNTAX_PCRE1;
    }
    if (flags & TRAWL_REGEX) {
        parse_leading_options(parser);
    }
    const bool is_unicode = has_flag(parser, SYNTAX_UNICODE);
    const struct node *body = flags & TRAWL_REGEX ? parse_regex(parser) : parse_literal(parser);
    parser->context->whole = body;
    forest_push(parser->forest, body);
    push_boundary(parser, flags, true);
    if (body->facts.shortest == 0 && is_unicode) {
        forest_push(parser->forest, look_node(parser, LOOK_BETWEEN_CHARACTERS));
    }
    if (flags & (BOUNDARY_FLAGS | TRAWL_WHOLE_TEXT)) {
        parser->flags |= SYNTAX_EXACT; /* no edit past the boundary */
    }
    return join_items(parser, NODE_SEQUENCE, 0);
}

trawl_status parse_pattern(struct parse_context *context, struct pattern pattern,
                           struct tree *out) {
    const struct parser fresh = {.context = context,
                                 .forest = &context->forest,
                                 .dialect = dialect_of(syntax_of(pattern)),
                                 .text = pattern.bytes,
                                 .length = pattern.length,
                                 .is_approximate = (pattern.flags & IS_APPROXIMATE) != 0,
                                 .is_regular = (pattern.flags & TRAWL_REGULAR) != 0,
                                 .is_prefilter = (pattern.flags & TRAWL_PREFILTER) != 0};
    struct parser parser = fresh;
    context->groups.length = context->named_groups.length = 0;
    forest_cut(&context->forest, 0);
    *out = (struct tree){.root = parse_root(&parser, pattern.flags)};
    if (parser.has_references && !has_failed(&parser)) {
        parser = fresh;
        parser.knows_groups = true;
        out->root = parse_root(&parser, pattern.flags);
    }
    context->spells_irregular = parser.spells_irregular && has_trait(out->root, IS_IRREGULAR);
    out->root = with_perl_rules(&context->forest, out->root);
    describe_groups(&parser, out);
    check_size(&parser, out->root->facts.instructions);
    return parser.status;
}

void parse_context_release(struct parse_context *context) {
    buffer_release(&context->forest.stack, context->forest.arena);
    buffer_release(&context->brackets.ranges, context->forest.arena);
    buffer_release(&context->item.ranges, context->forest.arena);
    buffer_release(&context->groups, context->forest.arena);
    buffer_release(&context->named_groups, context->forest.arena);
}
