/* How a prefilter comes to match at least what its pattern does.
 *
 * A reference becomes a copy of its group: (a|b)\1 is (a|b)(?:a|b). As it may refer ahead, such a
 * pattern is parsed twice. The first pass notes each group's body, with references matching any
 * text, and the second copies those bodies.
 *
 * Matching more in one part must never make the whole match less. Two things would: negated
 * look-around, which is then dropped, and an atomic group, which then becomes a plain one.
 *
 * (*ACCEPT) may end the match, so each item after it becomes optional. */
#include "syntax/parser/parser.h"

/* Past these a reference matches any text, which keeps the parse linear and the tree shallow. */
enum { MOST_COPIED_DEPTH = 32, MOST_COPIED_INSTRUCTIONS = 1000, MOST_COPIED_NODES = 10000 };

/* Adding the cases of so many ranges costs about as much as copying a node. */
enum { RANGES_PER_NODE = 8 };

static bool is_too_large(const struct node *body) {
    return body->facts.depth > MOST_COPIED_DEPTH ||
           body->facts.instructions > MOST_COPIED_INSTRUCTIONS;
}

void note_group_body(struct parser *parser, uint32_t group, const struct node *body) {
    const struct node **noted = &group_record(parser, group)->body;
    if (parser->knows_groups || (*noted != NULL && is_too_large(*noted))) {
        return;
    }
    const struct node *both[] = {*noted, body};
    const struct node either = {.kind = NODE_ALTERNATION, .child_count = 2, .children = both};
    *noted = *noted == NULL ? body : new_node(parser->forest, either);
}

static const struct node *in_any_case(struct parser *parser, const struct node *node) {
    struct class *class = &parser->context->item;
    const struct byte_set bytes = class_first_bytes(node);
    class_begin(class, parser->forest,
                is_wide_class(node) ||
                    (has_flag(parser, SYNTAX_UNICODE) && !has_trait(node, TAKES_HIGH_BYTES)));
    class_add_node(class, node);
    for (uint32_t byte = 'A'; byte <= 'z'; byte++) {
        if (byte_set_has(&bytes, byte)) {
            class_add_other_cases(class, byte, byte);
        }
    }
    for (size_t i = 0; is_wide_class(node) && i < node->set->range_count; i++) {
        class_add_other_cases(class, node->set->ranges[i].first, node->set->ranges[i].last);
    }
    parser->copied_nodes += class_range_count(class) / RANGES_PER_NODE;
    return set_table_finish(parser->context->sets, class);
}

/* Assertions held where the group matched, and need not hold where its text is repeated. */
// NOLINTNEXTLINE(misc-no-recursion): MOST_COPIED_DEPTH bounds it
static const struct node *copy_node(struct parser *parser, const struct node *node,
                                    bool is_caseless) {
    parser->copied_nodes++;
    switch ((enum node_kind)node->kind) {
    case NODE_BYTE:
    case NODE_SET:
        return is_caseless ? in_any_case(parser, node) : node;
    case NODE_GROUP:
    case NODE_ATOMIC:
        return copy_node(parser, node->children[0], is_caseless);
    case NODE_REPEAT:
        return new_repeat(parser->forest, copy_node(parser, node->children[0], is_caseless),
                          (struct repeat){.least = node->repeat.least,
                                          .most = node->repeat.most,
                                          .is_greedy = node->repeat.is_greedy});
    case NODE_SEQUENCE:
    case NODE_ALTERNATION: {
        const size_t height = forest_height(parser->forest);
        for (size_t i = 0; i < node->child_count; i++) {
            forest_push(parser->forest, copy_node(parser, node->children[i], is_caseless));
        }
        return forest_join(parser->forest, (enum node_kind)node->kind, height);
    }
    default:
        return &empty_node;
    }
}

const struct node *widened_copy(struct parser *parser, const struct node *body, bool is_caseless) {
    return is_too_large(body) || parser->copied_nodes > MOST_COPIED_NODES
               ? any_text_node(parser)
               : copy_node(parser, body, is_caseless);
}

bool keeps_irregular(struct parser *parser) {
    parser->spells_irregular |= !parser->is_regular;
    parser->widenings += parser->is_regular;
    if (parser->is_regular && !parser->is_prefilter) {
        refuse(parser, TRAWL_ERROR_UNSUPPORTED,
               (struct parse_error){.offset = parser->at - 1,
                                    .why =
                                        "look-around, atomic groups, possessive repeats, \\R, \\X "
                                        "and \\K are not taken here, except in a prefilter"});
    }
    return !parser->is_regular;
}

const struct node *atomic_node(struct parser *parser, const struct node *body, size_t widenings) {
    const struct node atomic = {.kind = NODE_ATOMIC, .child_count = 1, .children = &body};
    return !keeps_irregular(parser) || parser->widenings > widenings
               ? body
               : new_node(parser->forest, atomic);
}

const struct node *around_node(struct parser *parser, const struct node *body, struct around around,
                               size_t widenings) {
    const struct node node = {
        .kind = NODE_AROUND, .child_count = 1, .children = &body, .around = around};
    const bool is_dropped = around.is_negated
                                ? parser->widenings > widenings
                                : around.is_behind && may_end_early(parser, widenings);
    return !keeps_irregular(parser) || is_dropped ? &empty_node : new_node(parser->forest, node);
}
