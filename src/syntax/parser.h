/* The state that the parts of the compiler share. It writes code as it reads, with no tree.
 *
 * The first failure sticks, and makes what follows do nothing, so callers need not check each
 * step. */
#ifndef TRAWL_SYNTAX_PARSER_H
#define TRAWL_SYNTAX_PARSER_H

#include "syntax/compile.h"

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
    struct compiler *compiler;
    struct program *program;
    const uint8_t *text;
    size_t length, at;
    unsigned flags; /* a set of syntax_flag */
    size_t depth, named_groups;
    bool is_approximate; /* so each unit that an edit counts must be one instruction */
    struct rule rule;
};

static inline bool has_failed(const struct parser *parser) {
    return parser->compiler->status != TRAWL_OK;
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

static inline bool is_unicode(const struct parser *parser) {
    return (parser->flags & SYNTAX_UNICODE) != 0;
}

/* ---- emit.c ---- */

/* These two return false. */
bool syntax_error(struct parser *parser, size_t at, const char *why);
bool limit_error(struct parser *parser, size_t at, trawl_limit limit);

bool parser_append(struct parser *parser, struct buffer *buffer, const void *bytes, size_t length);
void emit(struct parser *parser, enum op op, size_t byte, ptrdiff_t argument);
void emit_look(struct parser *parser, enum look look);

/* Puts a branch before the code from `pc` on. Its target is `past` instructions beyond that. */
void insert_branch(struct parser *parser, size_t pc, enum op op, size_t past);

enum { UNBOUNDED = INT32_MAX };

struct repeat {
    size_t least, most;
    bool is_greedy;
};

/* Repeats the code from `first` on. */
void emit_repeat(struct parser *parser, size_t first, bool may_be_empty, struct repeat repeat);

/* ---- class.c: a class is built in the compiler's `members`, and then emitted. ---- */

void class_add(struct parser *parser, uint32_t first, uint32_t last);
size_t class_size(const struct parser *parser);

/* Adds the other cases to the members from index `first` on, and then negates those if asked. */
void class_close(struct parser *parser, size_t first, bool negates);

void emit_class(struct parser *parser);
void emit_character(struct parser *parser, uint32_t code);

/* ---- escape.c ---- */

/* One character of the pattern as it stands. */
uint32_t parse_character(struct parser *parser);

/* These two start at the backslash or the bracket. The first returns whether it was a look. */
bool parse_escape(struct parser *parser);
void parse_brackets(struct parser *parser);

/* Passes over what the x flag allows. */
void skip_spacing(struct parser *parser);

#endif
