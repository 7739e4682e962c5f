/* The grammar of groups, alternatives and repeats. Each parsing function returns whether what it
 * read can match the empty string. */
#include "syntax/parser.h"

/* Each name is compared with all before it. */
enum { MOST_NAMED_GROUPS = 1000 };

const char *group_name(const struct program *program, const struct rule *rule, size_t group) {
    const char *name = (const char *)program->names.data + rule->first_name;
    for (; group > 1; group--) {
        name += strlen(name) + 1;
    }
    return name;
}

size_t group_number(const struct program *program, const struct rule *rule, const char *name,
                    size_t length) {
    for (size_t group = 1, at = rule->first_name; group <= rule->group_count; group++) {
        const char *own = (const char *)program->names.data + at;
        if (length > 0 && strlen(own) == length && memcmp(own, name, length) == 0) {
            return group;
        }
        at += strlen(own) + 1;
    }
    return 0;
}

static bool parse_alternatives(struct parser *parser);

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
        if (parser->is_approximate && flag == SYNTAX_UNICODE && clears == is_unicode(parser)) {
            syntax_error(parser, parser->at, "an approximate pattern cannot change the u flag");
            return;
        }
        parser->flags = clears ? parser->flags & ~flag : parser->flags | flag;
        parser->at++;
    } while (peek(parser) != ':' && peek(parser) != ')');
}

static size_t parse_name(struct parser *parser) {
    const size_t start = parser->at;
    while (peek(parser) > 0 && is_word_byte((uint8_t)peek(parser))) {
        parser->at++;
    }
    const size_t length = parser->at - start;
    if (length == 0 || !accept(parser, ">")) {
        syntax_error(parser, parser->at, "a group's name is letters, digits or _, and then >");
    } else if (++parser->named_groups > MOST_NAMED_GROUPS) {
        syntax_error(parser, start, "a pattern may name at most 1000 groups");
    } else if (group_number(parser->program, &parser->rule, (const char *)parser->text + start,
                            length) != 0) {
        syntax_error(parser, start, "an earlier group has this name");
    }
    return length;
}

/* Reads what follows a group's bracket. Returns its number, or 0 if it captures nothing. */
static size_t parse_group_kind(struct parser *parser) {
    const size_t start = parser->at - 1;
    if (accept(parser, "?=") || accept(parser, "?!") || accept(parser, "?<=") ||
        accept(parser, "?<!")) {
        return syntax_error(parser, start,
                            "look-around is not supported: it cannot be streamed in linear time");
    }
    if (accept(parser, "?P=")) {
        return syntax_error(parser, start, WHY_NO_BACKREFERENCES);
    }
    const bool is_named = accept(parser, "?P<") || accept(parser, "?<");
    if (!is_named && accept(parser, "?")) {
        if (peek(parser) != ':') {
            parse_flags(parser);
        }
        return 0;
    }
    const uint8_t *name = parser->text + parser->at;
    size_t length = is_named ? parse_name(parser) : 0;
    return parser_append(parser, &parser->program->names, name, length) &&
                   parser_append(parser, &parser->program->names, "", 1)
               ? ++parser->rule.group_count
               : 0;
}

/* Flags alone are no item, and leave `is_item` false. */
// NOLINTNEXTLINE(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds the depth
static bool parse_group(struct parser *parser, bool *is_item) {
    const size_t start = parser->at++;
    const unsigned outer_flags = parser->flags;
    const size_t group = parse_group_kind(parser);
    *is_item = group > 0 || accept(parser, ":");
    if (!*is_item) {
        accept(parser, ")");
        return true;
    }
    if (++parser->depth > parser->compiler->most_nesting) {
        return limit_error(parser, start, TRAWL_LIMIT_REGEX_NESTING);
    }
    if (parser->flags & ~outer_flags & SYNTAX_EXACT) {
        parser->flags ^= SYNTAX_EXACT;
        emit(parser, OP_JUMP, 0, 1); /* the place for insertions just before the exact part */
        parser->flags ^= SYNTAX_EXACT;
    }
    if (group > 0) {
        emit(parser, OP_SAVE, 0, (ptrdiff_t)(2 * group));
    }
    bool may_be_empty = parse_alternatives(parser);
    if (!accept(parser, ")")) {
        return syntax_error(parser, start, "this group is never closed");
    }
    if (group > 0) {
        emit(parser, OP_SAVE, 0, (ptrdiff_t)(2 * group + 1));
    }
    parser->depth--;
    parser->flags = outer_flags;
    return may_be_empty;
}

static bool parse_count(struct parser *parser, size_t *count) {
    const size_t start = parser->at;
    for (size_t value = 0; peek(parser) >= '0' && peek(parser) <= '9'; parser->at++) {
        *count = value = min_size(10 * value + (size_t)(peek(parser) - '0'), UNBOUNDED / 16);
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
        return syntax_error(parser, start, "this repeat's least count is above its greatest");
    }
    size_t count = repeat->most == UNBOUNDED ? repeat->least : repeat->most;
    return count <= parser->compiler->most_repeats ||
           limit_error(parser, start, TRAWL_LIMIT_REGEX_REPEAT);
}

static bool parse_repeat(struct parser *parser, struct repeat *repeat) {
    skip_spacing(parser);
    const int next = peek(parser);
    *repeat = (struct repeat){next == '+', next == '?' ? 1 : UNBOUNDED, true};
    if (next == '*' || next == '+' || next == '?') {
        parser->at++;
    } else if (next != '{' || !parse_braces(parser, repeat)) {
        return false;
    }
    repeat->is_greedy = accept(parser, "?") == ((parser->flags & SYNTAX_UNGREEDY) != 0);
    return true;
}

static void emit_dot(struct parser *parser) {
    if (!(parser->flags & SYNTAX_DOT_ALL)) {
        class_add(parser, '\n', '\n');
        if (parser->flags & SYNTAX_CRLF) {
            class_add(parser, '\r', '\r');
        }
    }
    class_close(parser, 0, true);
    emit_class(parser);
}

static void emit_anchor(struct parser *parser, bool at_end) {
    enum look start = !(parser->flags & SYNTAX_MULTILINE) ? LOOK_TEXT_START
                      : parser->flags & SYNTAX_CRLF       ? LOOK_CRLF_START
                                                          : LOOK_LINE_START;
    emit_look(parser, (enum look)(start + at_end));
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool parse_item(struct parser *parser, bool *is_item) {
    const int next = peek(parser);
    switch (next) {
    case '(':
        return parse_group(parser, is_item);
    case '\\':
        return parse_escape(parser);
    case '[':
        parse_brackets(parser);
        return false;
    case '.':
        parser->at++;
        emit_dot(parser);
        return false;
    case '^':
    case '$':
        parser->at++;
        emit_anchor(parser, next == '$');
        return true;
    case '*':
    case '+':
    case '?':
        return syntax_error(parser, parser->at, "there is nothing here to repeat");
    default:
        emit_character(parser, parse_character(parser));
        return false;
    }
}

// NOLINTNEXTLINE(misc-no-recursion)
static bool parse_sequence(struct parser *parser) {
    bool may_be_empty = true;
    for (skip_spacing(parser);
         peek(parser) != END_OF_PATTERN && peek(parser) != '|' && peek(parser) != ')';
         skip_spacing(parser)) {
        const size_t first = program_length(parser->program);
        bool is_item = true;
        bool item_may_be_empty = parse_item(parser, &is_item);
        struct repeat repeat;
        for (size_t stacked = 0; is_item && parse_repeat(parser, &repeat); stacked++) {
            if (parser->depth + stacked > parser->compiler->most_nesting) {
                return limit_error(parser, parser->at - 1, TRAWL_LIMIT_REGEX_NESTING);
            }
            emit_repeat(parser, first, item_may_be_empty, repeat);
            item_may_be_empty |= repeat.least == 0;
        }
        may_be_empty &= item_may_be_empty;
    }
    return may_be_empty;
}

/* Until the end is known, each jump to it holds the distance back to the one before. */
// NOLINTNEXTLINE(misc-no-recursion)
static bool parse_alternatives(struct parser *parser) {
    const size_t start = program_length(parser->program);
    size_t last = start; /* where the last alternative starts, just past a jump */
    bool may_be_empty = parse_sequence(parser);
    while (peek(parser) == '|') {
        parser->at++;
        insert_branch(parser, last, OP_PREFER_NEXT, 1);
        emit(parser, OP_JUMP, 0, (ptrdiff_t)(program_length(parser->program) + 1 - last));
        last = program_length(parser->program);
        may_be_empty |= parse_sequence(parser);
    }
    while (last > start && !has_failed(parser)) {
        struct instruction *jump = (struct instruction *)parser->program->code.data + last - 1;
        size_t back = (size_t)jump->argument;
        jump->argument = (int32_t)(program_length(parser->program) + 1 - last);
        last -= back;
    }
    return may_be_empty;
}

static bool parse_literal(struct parser *parser) {
    while (peek(parser) != END_OF_PATTERN) {
        emit_character(parser, parse_character(parser));
    }
    return parser->length == 0;
}

static void emit_boundaries(struct parser *parser, unsigned flags, bool at_end) {
    parser->flags = flags & TRAWL_UTF8 ? SYNTAX_UNICODE : 0;
    if (flags & TRAWL_WHOLE_LINE) {
        emit_look(parser, at_end ? LOOK_LINE_END : LOOK_LINE_START);
    } else if (flags & TRAWL_WHOLE_WORD) {
        emit_look(parser, at_end ? LOOK_NO_WORD_AFTER : LOOK_NO_WORD_BEFORE);
    }
}

trawl_status compile_pattern(struct compiler *compiler, struct pattern pattern) {
    struct program *program = compiler->program;
    struct parser parser = {
        .compiler = compiler,
        .program = program,
        .text = pattern.bytes,
        .length = pattern.length,
        .is_approximate = (pattern.flags & IS_APPROXIMATE) != 0,
        .rule = {.entry = (uint32_t)program_length(program),
                 .first_name = (uint32_t)program->names.length},
    };
    compiler->status = TRAWL_OK;
    compiler->members.length = 0;
    emit_boundaries(&parser, pattern.flags, false);
    parser.flags |= pattern.flags & TRAWL_CASELESS ? SYNTAX_CASELESS : 0;
    compiler->may_be_empty =
        pattern.flags & TRAWL_REGEX ? parse_alternatives(&parser) : parse_literal(&parser);
    if (peek(&parser) == ')') {
        syntax_error(&parser, parser.at, "this bracket closes no group");
    }
    emit_boundaries(&parser, pattern.flags, true);
    if (compiler->may_be_empty && is_unicode(&parser)) {
        emit_look(&parser, LOOK_BETWEEN_CHARACTERS);
    }
    parser.flags |=
        pattern.flags & BOUNDARY_FLAGS ? SYNTAX_EXACT : 0; /* no edit past the boundary */
    emit(&parser, OP_MATCH, 0, (ptrdiff_t)rule_count(program));
    parser.rule.end = (uint32_t)program_length(program);
    parser_append(&parser, &program->rules, &parser.rule, sizeof parser.rule);
    return compiler->status;
}
