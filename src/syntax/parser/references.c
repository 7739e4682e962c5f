/* What no automaton can match: backreferences, subroutine calls, conditions, verbs and \G. Each is
 * refused by name. In a prefilter it becomes something that matches more, as widen.c explains. */
#include "syntax/parser/parser.h"

// NOLINTBEGIN(misc-no-recursion): TRAWL_LIMIT_REGEX_NESTING bounds it

#define WAY_OUT "; with TRAWL_PREFILTER the pattern is widened, for the caller to confirm"
#define NOT_LINEAR " are not supported: they cannot be matched in linear time" WAY_OUT

static bool may_widen(struct parser *parser, size_t start, const char *why_not) {
    if (!parser->is_prefilter) {
        syntax_error(parser, start, why_not);
    }
    parser->widenings++;
    return !has_failed(parser);
}

static bool may_refer(struct parser *parser, size_t start, enum reference_kind kind) {
    parser->has_references = true;
    return may_widen(parser, start,
                     kind == BACKREFERENCE ? "backreferences" NOT_LINEAR
                                           : "recursion and subroutine calls" NOT_LINEAR);
}

static const struct node *no_such_group(struct parser *parser, size_t start) {
    return syntax_error(parser, start, "this refers to a group that the pattern does not have");
}

/* A call keeps the flags of the group that it calls, but a backreference has its own. */
static const struct node *copy_of_group(struct parser *parser, enum reference_kind kind,
                                        uint32_t group) {
    return widened_copy(parser,
                        group > 0 ? group_record(parser, group)->body : parser->context->whole,
                        kind == BACKREFERENCE && has_flag(parser, SYNTAX_CASELESS));
}

const struct node *numbered_reference(struct parser *parser, size_t start, enum reference_kind kind,
                                      uint32_t group) {
    if (!may_refer(parser, start, kind) || !parser->knows_groups) {
        return any_text_node(parser);
    }
    return group > group_total(parser) || (group == 0 && kind == BACKREFERENCE)
               ? no_such_group(parser, start)
               : copy_of_group(parser, kind, group);
}

static const struct node *named_reference(struct parser *parser, size_t start,
                                          enum reference_kind kind, struct name name) {
    if (!may_refer(parser, start, kind) || !parser->knows_groups) {
        return any_text_node(parser);
    }
    const size_t height = forest_height(parser->forest);
    size_t cursor = 0;
    uint32_t group = next_group_named(parser, name, &cursor);
    if (group == 0) {
        return no_such_group(parser, start);
    }
    for (; group != 0; group = next_group_named(parser, name, &cursor)) {
        const struct node *copy = copy_of_group(parser, kind, group);
        if (copy == any_text_node(parser)) {
            forest_cut(parser->forest, height);
            return copy;
        }
        forest_push(parser->forest, copy);
    }
    return forest_join(parser->forest, NODE_ALTERNATION, height);
}

/* -1 is the group that opened last, and +1 the next. Returns false, having read nothing, if there
 * is no number. */
static bool parse_group_number(struct parser *parser, uint32_t *group) {
    const int sign = peek(parser) == '+' || peek(parser) == '-' ? peek(parser) : 0;
    if (!is_digit(peek_ahead(parser, sign != 0))) {
        return false;
    }
    parser->at += sign != 0;
    parse_digits(parser, 10, SIZE_MAX, group);
    if (sign != 0 && (*group == 0 || (sign == '-' && *group > parser->last_group))) {
        *group = UINT32_MAX;
    } else if (sign != 0) {
        *group = sign == '+' ? parser->last_group + *group : parser->last_group + 1 - *group;
    }
    return true;
}

const struct node *parse_reference(struct parser *parser, size_t start, enum reference_kind kind,
                                   int closer) {
    if (!may_refer(parser, start, kind)) {
        return &empty_node;
    }
    const size_t name_start = parser->at;
    const bool is_whole = parser->text[name_start - 1] == '?' && accept(parser, "R");
    uint32_t group = 0;
    if ((is_whole || parse_group_number(parser, &group)) && accept_byte(parser, closer)) {
        return numbered_reference(parser, start, kind, group);
    }
    parser->at = name_start;
    return named_reference(parser, start, kind, parse_name(parser, closer));
}

const struct node *parse_escaped_reference(struct parser *parser, size_t start, uint8_t letter) {
    const int closer = accept(parser, "{")   ? '}'
                       : accept(parser, "<") ? '>'
                       : accept(parser, "'") ? '\''
                                             : 0;
    const enum reference_kind kind =
        letter == 'g' && closer != 0 && closer != '}' ? SUBROUTINE_CALL : BACKREFERENCE;
    if (closer != 0) {
        return parse_reference(parser, start, kind, closer);
    }
    uint32_t group = 0;
    if (!may_refer(parser, start, kind) || letter != 'g' || !parse_group_number(parser, &group)) {
        return syntax_error(parser, start, "this reference names no group");
    }
    return numbered_reference(parser, start, kind, group);
}

/* Returns what must hold for the first branch to be taken, as far as a regex can tell. */
static const struct node *parse_condition(struct parser *parser) {
    const size_t start = parser->at;
    if (is_next(parser, "(?=") || is_next(parser, "(?!") || is_next(parser, "(?<=") ||
        is_next(parser, "(?<!") || is_next(parser, "(*")) {
        const struct node *condition = parse_group(parser);
        if (condition != NULL) {
            return condition;
        }
    } else if (accept(parser, "(DEFINE)")) {
        return never_node(parser);
    } else if (accept(parser, "(")) {
        while (peek(parser) > 0 && strchr("()|?", peek(parser)) == NULL) {
            parser->at++;
        }
        if (parser->at > start + 1 && accept(parser, ")")) {
            return &empty_node;
        }
    }
    return syntax_error(parser, start, "a condition is look-around, or a group's name or number");
}

/* Either branch may match. */
const struct node *parse_conditional(struct parser *parser, size_t start) {
    if (!may_widen(parser, start, "conditions" NOT_LINEAR)) {
        return &empty_node;
    }
    struct forest *forest = parser->forest;
    const size_t height = forest_height(forest);
    forest_push(forest, parse_condition(parser));
    forest_push(forest, parse_sequence(parser));
    forest_push(forest, forest_join(forest, NODE_SEQUENCE, height));
    forest_push(forest, accept_operator(parser, '|') ? parse_sequence(parser) : &empty_node);
    if (is_operator_next(parser, '|')) {
        syntax_error(parser, parser->at, "a condition has at most two branches");
    }
    return forest_join(forest, NODE_ALTERNATION, height);
}

/* Reads a verb's name with its argument, if it has one. */
static bool accept_verb(struct parser *parser, const char *name) {
    const int after = peek_ahead(parser, strlen(name));
    if ((after != ')' && after != ':') || !is_next(parser, name)) {
        return false;
    }
    const uint8_t *end = memchr(parser->text + parser->at, ')', parser->length - parser->at);
    parser->at = end != NULL ? (size_t)(end - parser->text) + 1 : parser->at;
    return end != NULL;
}

/* The verbs that cut a search short only take matches away, so a prefilter leaves them out. */
const struct node *parse_verb(struct parser *parser, size_t start) {
    static const char *const cutting_verbs[] = {"COMMIT", "PRUNE", "SKIP", "THEN"};
    if (accept_verb(parser, "FAIL") || accept_verb(parser, "F")) {
        skip_ignored(parser);
        return is_repeat_next(parser) ? syntax_error(parser, parser->at, WHY_NOTHING_TO_REPEAT)
                                      : never_node(parser);
    }
    if (accept_verb(parser, "MARK") || (peek(parser) == ':' && accept_verb(parser, ""))) {
        may_widen(parser, start, "the verb (*MARK) is not supported" WAY_OUT);
        return NULL;
    }
    for (size_t i = 0; i < sizeof cutting_verbs / sizeof *cutting_verbs; i++) {
        if (accept_verb(parser, cutting_verbs[i])) {
            may_widen(parser, start, "backtracking verbs" NOT_LINEAR);
            return NULL;
        }
    }
    if (accept_verb(parser, "ACCEPT")) {
        may_widen(parser, start, "the verb (*ACCEPT) is not supported" WAY_OUT);
        parser->accepts++;
        return &empty_node;
    }
    if (is_next(parser, "sr:") || is_next(parser, "script_run:") || is_next(parser, "asr:") ||
        is_next(parser, "atomic_script_run:")) {
        return syntax_error(parser, start, "script runs are not supported");
    }
    return peek(parser) > 0 && is_letter((uint8_t)peek(parser))
               ? syntax_error(parser, start, "this is no verb, and options belong at the start")
               : syntax_error(parser, start + 1, WHY_NOTHING_TO_REPEAT);
}

const struct node *search_start_node(struct parser *parser, size_t start) {
    may_widen(parser, start,
              "\\G is not supported: a match cannot depend on where its search began" WAY_OUT);
    return &empty_node;
}

// NOLINTEND(misc-no-recursion)
