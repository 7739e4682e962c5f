/* The state that the parts of the parser share.
 *
 * The first failure sticks, and makes the pattern seem to end there, so callers need not check each
 * step. */
#ifndef TRAWL_SYNTAX_PARSER_H
#define TRAWL_SYNTAX_PARSER_H

#include "syntax/parse.h"

enum syntax_flag {
    SYNTAX_CASELESS = 1,
    SYNTAX_MULTILINE = 2,
    SYNTAX_DOT_ALL = 4,
    SYNTAX_UNGREEDY = 8,
    SYNTAX_UNICODE = 16,
    SYNTAX_SPACED = 32,
    SYNTAX_CRLF = 64,
    SYNTAX_EXACT = 128,
};

enum { END_OF_PATTERN = -1 };

#define WHY_NO_BACKREFERENCES                                                                      \
    "backreferences are not supported: they cannot be matched in linear time"

struct parser {
    struct parse_context *context;
    struct forest *forest;
    const uint8_t *text;
    size_t length, at;
    unsigned flags; /* a set of syntax_flag */
    size_t depth, named_groups;
    uint32_t group_count;
    bool is_approximate;
    trawl_status status;
};

static inline bool has_failed(const struct parser *parser) {
    return parser->status != TRAWL_OK;
}

static inline int peek(const struct parser *parser) {
    return parser->at < parser->length && !has_failed(parser) ? parser->text[parser->at]
                                                              : END_OF_PATTERN;
}

static inline bool accept(struct parser *parser, const char *expected) {
    size_t length = strlen(expected);
    bool is_there = length <= parser->length - parser->at &&
                    memcmp(parser->text + parser->at, expected, length) == 0;
    parser->at += is_there ? length : 0;
    return is_there;
}

static inline bool has_flag(const struct parser *parser, enum syntax_flag flag) {
    return (parser->flags & flag) != 0;
}

/* Returns the empty regex, to stand for what could not be read. */
static inline const struct node *refuse(struct parser *parser, trawl_status status,
                                        struct parse_error error) {
    if (!has_failed(parser)) {
        parser->status = status;
        parser->context->error = error;
    }
    return &empty_node;
}

static inline const struct node *syntax_error(struct parser *parser, size_t at, const char *why) {
    return refuse(parser, TRAWL_ERROR_SYNTAX, (struct parse_error){.offset = at, .why = why});
}

/* ---- leaves.c: the nodes without children, as the flags make them. ---- */

const struct node *look_node(struct parser *parser, enum look look);
const struct node *character_node(struct parser *parser, uint32_t code);
const struct node *dot_node(struct parser *parser);

/* These two give NULL for an unknown name. */
const struct node *ascii_class_node(struct parser *parser, const void *name, size_t length,
                                    bool negates);
const struct node *property_node(struct parser *parser, const void *name, size_t length,
                                 bool negates);

/* \d, \s or \w, or with a capital its complement. */
const struct node *perl_class_node(struct parser *parser, uint8_t letter);

/* Adds the range, and under the i flag its other cases. */
void add_cased_range(const struct parser *parser, struct class *class, uint32_t first,
                     uint32_t last);

/* ---- escape.c ---- */

/* One character of the pattern as it stands. */
uint32_t parse_character(struct parser *parser);

/* These two start at the backslash or the bracket. */
const struct node *parse_escape(struct parser *parser);
const struct node *parse_brackets(struct parser *parser);

/* Passes over what the x flag allows. */
void skip_spacing(struct parser *parser);

#endif
