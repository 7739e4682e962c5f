/* The grammar of groups, alternatives and repeats, by recursive descent. TRAWL_LIMIT_REGEX_NESTING
 * bounds the recursion. */
#include "syntax/parser.h"
#include "syntax/program.h"

// NOLINTBEGIN(misc-no-recursion)

/* Each name is compared with all before it. */
enum { MOST_NAMED_GROUPS = 1000 };

/* A level of nesting makes a tree up to four deeper, and more where repeats are stacked, as in a**.
 * Those count against the limit too, since trees are walked by recursion. */
enum { DEPTH_PER_LEVEL = 8 };

uint64_t compiled_bytes(const struct node *root) {
    return (root->facts.instructions + UINT64_C(1)) * sizeof(struct instruction);
}

static const struct node *limit_error(struct parser *parser, size_t at, trawl_limit limit) {
    return refuse(parser, TRAWL_ERROR_LIMIT, (struct parse_error){.offset = at, .limit = limit});
}

/* Stops the parse once memory has run out, or a program with so many instructions is too large. */
static void check_size(struct parser *parser, uint64_t instructions) {
    const struct parse_context *context = parser->context;
    if (parser->forest->has_failed) {
        refuse(parser, TRAWL_ERROR_MEMORY, (struct parse_error){.offset = parser->at});
    } else if ((instructions + 1) * sizeof(struct instruction) + context->sets->bytes >
               context->limits.compiled_bytes) {
        limit_error(parser, excess(parser->at, 1), TRAWL_LIMIT_COMPILED_BYTES);
    }
}

/* Under the E flag, a copy that allows no edits. Nodes are shared, and so cannot be changed. */
static const struct node *with_flags(struct parser *parser, const struct node *node) {
    if (!parser->is_approximate || !has_flag(parser, SYNTAX_EXACT)) {
        return node;
    }
    struct node exact = *node;
    exact.is_exact = true;
    return new_node(parser->forest, exact);
}

/* Where edits are concerned, the flags at the end of a sequence hold for what joins it to others.
 * So there even one item gets a node of its own. */
static const struct node *join(struct parser *parser, enum node_kind kind, size_t height) {
    const bool is_alone = forest_height(parser->forest) == height + 1;
    const struct node *node = forest_join(parser->forest, kind, height);
    if (is_alone && parser->is_approximate) {
        node = new_node(parser->forest,
                        (struct node){.kind = NODE_SEQUENCE, .child_count = 1, .children = &node});
    }
    return with_flags(parser, node);
}

static const struct node *parse_alternation(struct parser *parser);

/* Reads up to the colon or the closing bracket. */
static void parse_flags(struct parser *parser) {
    static const char letters[] = "imsUuxRE"; /* in the order of syntax_flag */
    bool clears = false;
    do {
        clears = clears || accept(parser, "-");
        const char *letter = peek(parser) > 0 ? strchr(letters, peek(parser)) : NULL;
        if (letter == NULL) {
            syntax_error(parser, parser->at, "expected one of the flags i m s U u x R E");
            return;
        }
        unsigned flag = 1U << (letter - letters);
        if (parser->is_approximate && flag == SYNTAX_UNICODE &&
            clears == has_flag(parser, SYNTAX_UNICODE)) {
            syntax_error(parser, parser->at, "an approximate pattern cannot change the u flag");
            return;
        }
        parser->flags = clears ? parser->flags & ~flag : parser->flags | flag;
        parser->at++;
    } while (peek(parser) != ':' && peek(parser) != ')');
}

static size_t parse_name(struct parser *parser) {
    const struct tree so_far = {.names = parser->context->names.data,
                                .group_count = parser->group_count};
    const size_t start = parser->at;
    while (peek(parser) > 0 && is_word_byte((uint8_t)peek(parser))) {
        parser->at++;
    }
    const size_t length = parser->at - start;
    if (length == 0 || !accept(parser, ">")) {
        syntax_error(parser, parser->at, "a group's name is letters, digits or _, and then >");
    } else if (++parser->named_groups > MOST_NAMED_GROUPS) {
        syntax_error(parser, start, "a pattern may name at most 1000 groups");
    } else if (group_number(&so_far, (const char *)parser->text + start, length) != 0) {
        syntax_error(parser, start, "an earlier group has this name");
    }
    return length;
}

/* Reads what follows a group's bracket. Returns its number, or 0 if it captures nothing. */
static uint32_t parse_group_kind(struct parser *parser) {
    const size_t start = parser->at - 1;
    if (accept(parser, "?=") || accept(parser, "?!") || accept(parser, "?<=") ||
        accept(parser, "?<!")) {
        syntax_error(parser, start,
                     "look-around is not supported: it cannot be streamed in linear time");
        return 0;
    }
    if (accept(parser, "?P=")) {
        syntax_error(parser, start, WHY_NO_BACKREFERENCES);
        return 0;
    }
    const bool is_named = accept(parser, "?P<") || accept(parser, "?<");
    if (!is_named && accept(parser, "?")) {
        if (peek(parser) != ':') {
            parse_flags(parser);
        }
        return 0;
    }
    struct buffer *names = &parser->context->names;
    const uint8_t *name = parser->text + parser->at;
    const size_t length = is_named ? parse_name(parser) : 0;
    if (!buffer_append(names, parser->forest->arena, name, length) ||
        !buffer_append(names, parser->forest->arena, "", 1)) {
        refuse(parser, TRAWL_ERROR_MEMORY, (struct parse_error){.offset = start});
        return 0;
    }
    return ++parser->group_count;
}

/* Flags alone are no item, and give NULL. */
static const struct node *parse_group(struct parser *parser) {
    const size_t start = parser->at++;
    const unsigned outer_flags = parser->flags;
    const uint32_t group = parse_group_kind(parser);
    if (group == 0 && !accept(parser, ":")) {
        accept(parser, ")");
        return NULL;
    }
    if (++parser->depth > parser->context->limits.nesting) {
        return limit_error(parser, start, TRAWL_LIMIT_REGEX_NESTING);
    }
    const size_t height = forest_height(parser->forest);
    if (parser->is_approximate && (parser->flags & ~outer_flags & SYNTAX_EXACT)) {
        forest_push(parser->forest, new_node(parser->forest, (struct node){.kind = NODE_GAP}));
    }
    forest_push(parser->forest, parse_alternation(parser));
    const struct node *body = forest_join(parser->forest, NODE_SEQUENCE, height);
    if (!accept(parser, ")")) {
        return syntax_error(parser, start, "this group is never closed");
    }
    parser->depth--;
    parser->flags = outer_flags;
    const struct node capture = {
        .kind = NODE_GROUP, .child_count = 1, .children = &body, .group = group};
    return group > 0 ? with_flags(parser, new_node(parser->forest, capture)) : body;
}

static bool parse_count(struct parser *parser, uint32_t *count) {
    const size_t start = parser->at;
    for (size_t value = 0; peek(parser) >= '0' && peek(parser) <= '9'; parser->at++) {
        value = min_size(10 * value + (size_t)(peek(parser) - '0'), UNBOUNDED / 16);
        *count = (uint32_t)value;
    }
    return parser->at > start;
}

/* A brace that starts no count is left to be read as itself. */
static bool parse_braces(struct parser *parser, struct repeat *repeat) {
    const size_t start = parser->at++;
    bool has_count = parse_count(parser, &repeat->least);
    if (accept(parser, ",")) {
        has_count |= parse_count(parser, &repeat->most);
    } else {
        repeat->most = repeat->least;
    }
    if (!has_count || !accept(parser, "}")) {
        parser->at = start;
        return false;
    }
    if (repeat->least > repeat->most) {
        syntax_error(parser, start, "this repeat's least count is above its greatest");
    } else if ((repeat->most == UNBOUNDED ? repeat->least : repeat->most) >
               parser->context->limits.repeats) {
        limit_error(parser, start, TRAWL_LIMIT_REGEX_REPEAT);
    }
    return !has_failed(parser);
}

static bool parse_repeat(struct parser *parser, struct repeat *repeat) {
    if (has_flag(parser, SYNTAX_SPACED)) {
        skip_spacing(parser);
    }
    const int next = peek(parser);
    *repeat = (struct repeat){.least = next == '+', .most = next == '?' ? 1 : UNBOUNDED};
    if (next == '*' || next == '+' || next == '?') {
        parser->at++;
    } else if (next != '{' || !parse_braces(parser, repeat)) {
        return false;
    }
    repeat->is_greedy = accept(parser, "?") == has_flag(parser, SYNTAX_UNGREEDY);
    return true;
}

static const struct node *anchor_node(struct parser *parser, bool at_end) {
    const enum look start = !has_flag(parser, SYNTAX_MULTILINE) ? LOOK_TEXT_START
                            : has_flag(parser, SYNTAX_CRLF)     ? LOOK_CRLF_START
                                                                : LOOK_LINE_START;
    return look_node(parser, (enum look)(start + at_end));
}

static const struct node *parse_leaf(struct parser *parser) {
    const int next = peek(parser);
    switch (next) {
    case '\\':
        return parse_escape(parser);
    case '[':
        return parse_brackets(parser);
    case '.':
        parser->at++;
        return dot_node(parser);
    case '^':
    case '$':
        parser->at++;
        return anchor_node(parser, next == '$');
    case '*':
    case '+':
    case '?':
        return syntax_error(parser, parser->at, "there is nothing here to repeat");
    default:
        return character_node(parser, parse_character(parser));
    }
}

/* An item with the repeats that follow it, or NULL for flags alone. */
static const struct node *parse_item(struct parser *parser) {
    const struct node *item =
        peek(parser) == '(' ? parse_group(parser) : with_flags(parser, parse_leaf(parser));
    struct repeat repeat;
    for (size_t stacked = 0; item != NULL && parse_repeat(parser, &repeat); stacked++) {
        if (parser->depth + stacked > parser->context->limits.nesting ||
            item->facts.depth / DEPTH_PER_LEVEL > parser->context->limits.nesting) {
            return limit_error(parser, parser->at - 1, TRAWL_LIMIT_REGEX_NESTING);
        }
        item = with_flags(parser, new_repeat(parser->forest, item, repeat));
        check_size(parser, item->facts.instructions);
    }
    return item;
}

static const struct node *parse_sequence(struct parser *parser) {
    const size_t height = forest_height(parser->forest);
    uint64_t instructions = 0;
    for (;;) {
        if (has_flag(parser, SYNTAX_SPACED)) {
            skip_spacing(parser);
        }
        const int next = peek(parser);
        if (next == END_OF_PATTERN || next == '|' || next == ')') {
            return join(parser, NODE_SEQUENCE, height);
        }
        const struct node *item = parse_item(parser);
        if (item != NULL) {
            forest_push(parser->forest, item);
            check_size(parser, instructions += item->facts.instructions);
        }
    }
}

static const struct node *parse_alternation(struct parser *parser) {
    const size_t height = forest_height(parser->forest);
    uint64_t instructions = 0;
    do {
        const struct node *alternative = parse_sequence(parser);
        forest_push(parser->forest, alternative);
        check_size(parser, instructions += alternative->facts.instructions);
    } while (peek(parser) == '|' && accept(parser, "|"));
    return join(parser, NODE_ALTERNATION, height);
}

static const struct node *parse_literal(struct parser *parser) {
    const size_t height = forest_height(parser->forest);
    while (peek(parser) != END_OF_PATTERN) {
        forest_push(parser->forest, character_node(parser, parse_character(parser)));
    }
    return forest_join(parser->forest, NODE_SEQUENCE, height);
}

static void push_boundary(struct parser *parser, unsigned flags, bool at_end) {
    parser->flags = flags & TRAWL_UTF8 ? SYNTAX_UNICODE : 0;
    if (flags & TRAWL_WHOLE_LINE) {
        forest_push(parser->forest, look_node(parser, at_end ? LOOK_LINE_END : LOOK_LINE_START));
    } else if (flags & TRAWL_WHOLE_WORD) {
        forest_push(parser->forest,
                    look_node(parser, at_end ? LOOK_NO_WORD_AFTER : LOOK_NO_WORD_BEFORE));
    }
}

static const struct node *parse_root(struct parser *parser, unsigned flags) {
    push_boundary(parser, flags, false);
    parser->flags |= flags & TRAWL_CASELESS ? SYNTAX_CASELESS : 0;
    const struct node *body =
        flags & TRAWL_REGEX ? parse_alternation(parser) : parse_literal(parser);
    if (peek(parser) == ')') {
        syntax_error(parser, parser->at, "this bracket closes no group");
    }
    forest_push(parser->forest, body);
    push_boundary(parser, flags, true);
    if (body->facts.shortest == 0 && (flags & TRAWL_UTF8)) {
        forest_push(parser->forest, look_node(parser, LOOK_BETWEEN_CHARACTERS));
    }
    parser->flags |= flags & BOUNDARY_FLAGS ? SYNTAX_EXACT : 0; /* no edit past the boundary */
    return join(parser, NODE_SEQUENCE, 0);
}

trawl_status parse_pattern(struct parse_context *context, struct pattern pattern,
                           struct tree *out) {
    struct parser parser = {.context = context,
                            .forest = &context->forest,
                            .text = pattern.bytes,
                            .length = pattern.length,
                            .is_approximate = (pattern.flags & IS_APPROXIMATE) != 0};
    context->names.length = 0;
    forest_cut(&context->forest, 0);
    *out = (struct tree){.root = parse_root(&parser, pattern.flags)};
    if (parser.group_count > 0) {
        char *names = arena_carve(context->forest.arena, context->names.length);
        context->forest.has_failed |= names == NULL;
        out->names = names != NULL ? memcpy(names, context->names.data, context->names.length) : "";
        out->group_count = parser.group_count;
    }
    check_size(&parser, out->root->facts.instructions);
    return parser.status;
}

void parse_context_release(struct parse_context *context) {
    buffer_release(&context->forest.stack, context->forest.arena);
    buffer_release(&context->brackets.ranges, context->forest.arena);
    buffer_release(&context->item.ranges, context->forest.arena);
    buffer_release(&context->names, context->forest.arena);
}

// NOLINTEND(misc-no-recursion)
