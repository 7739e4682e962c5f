/* The state that the parts of the parser share.
 *
 * The first failure sticks, and makes the pattern seem to end there, so callers need not check each
 * step. */
#ifndef TRAWL_SYNTAX_PARSER_PARSER_H
#define TRAWL_SYNTAX_PARSER_PARSER_H

#include "syntax/parse.h"
#include "syntax/parser/dialect.h"

enum { END_OF_PATTERN = -1 };

#define WHY_NOTHING_TO_REPEAT "there is nothing here to repeat"

enum shorthand {
    SHORTHAND_ANY_TEXT,
    SHORTHAND_LINE_BREAK,
    SHORTHAND_ASCII_LINE_BREAK,
    SHORTHAND_GRAPHEME,
    SHORTHAND_WORD_EDGE, /* these four are in the order of their looks */
    SHORTHAND_NOT_WORD_EDGE,
    SHORTHAND_WORD_START,
    SHORTHAND_WORD_END,
    SHORTHAND_COUNT
};

struct parser {
    struct parse_context *context;
    struct forest *forest;
    const struct dialect *dialect;
    const uint8_t *text;
    size_t length, at;
    unsigned flags;  /* a set of syntax_flag */
    bool is_quoting; /* between \Q and \E */
    size_t depth, around_depth;
    uint32_t last_group; /* the number of the group that opened last */
    bool is_approximate, is_prefilter, is_regular;
    bool spells_irregular;                             /* see parse_context */
    const struct node *shorthands[SHORTHAND_COUNT][2]; /* over bytes and characters, once made */
    /* For prefilters; see widen.c. */
    size_t widenings; /* how many parts so far match more than was written */
    size_t accepts;   /* how many of those are (*ACCEPT) */
    bool has_references, knows_groups;
    size_t copied_nodes;
    trawl_status status;
};

/* A stretch of the pattern. */
struct name {
    size_t start, length;
};

static inline bool has_failed(const struct parser *parser) {
    return parser->status != TRAWL_OK;
}

static inline int peek_ahead(const struct parser *parser, size_t distance) {
    return distance < parser->length - parser->at && !has_failed(parser)
               ? parser->text[parser->at + distance]
               : END_OF_PATTERN;
}

static inline int peek(const struct parser *parser) {
    return peek_ahead(parser, 0);
}

static inline bool is_next(const struct parser *parser, const char *expected) {
    const size_t length = strlen(expected);
    return length <= parser->length - parser->at && !has_failed(parser) &&
           memcmp(parser->text + parser->at, expected, length) == 0;
}

static inline bool accept(struct parser *parser, const char *expected) {
    const bool is_there = is_next(parser, expected);
    parser->at += is_there ? strlen(expected) : 0;
    return is_there;
}

static inline bool accept_byte(struct parser *parser, int expected) {
    const bool is_there = peek(parser) == expected;
    parser->at += is_there;
    return is_there;
}

static inline bool is_digit(int next) {
    return next >= '0' && next <= '9';
}

static inline bool has_flag(const struct parser *parser, enum syntax_flag flag) {
    return (parser->flags & flag) != 0;
}

static inline bool has_unicode_classes(const struct parser *parser) {
    return has_flag(parser, SYNTAX_UNICODE | SYNTAX_LATIN1_CLASSES) &&
           !has_flag(parser, SYNTAX_ASCII_CLASSES);
}

static inline void negate_class(const struct parser *parser, struct class *class) {
    class_negate(class, has_flag(parser, SYNTAX_STRAY_BYTES) ? NO_CODE : LAST_CODE);
}

static inline bool has_rule(const struct parser *parser, enum dialect_rule rule) {
    return (parser->dialect->rules & rule) != 0;
}

/* Whether one of ( ) | { } + ? is next, as an operator. The basic syntax escapes those. */
static inline bool is_operator_next(const struct parser *parser, int symbol) {
    return has_rule(parser, RULE_BASIC_GRAMMAR)
               ? peek(parser) == '\\' && peek_ahead(parser, 1) == symbol
               : peek(parser) == symbol && !parser->is_quoting;
}

static inline bool accept_operator(struct parser *parser, int symbol) {
    const bool is_there = is_operator_next(parser, symbol);
    parser->at += is_there ? 1U + has_rule(parser, RULE_BASIC_GRAMMAR) : 0;
    return is_there;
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

static inline const struct node *unbalanced(struct parser *parser, size_t at, const char *why) {
    return refuse(parser, TRAWL_ERROR_SYNTAX,
                  (struct parse_error){.offset = at, .why = why, .is_unbalanced = true});
}

static inline const struct node *limit_error(struct parser *parser, size_t at, trawl_limit limit) {
    return refuse(parser, TRAWL_ERROR_LIMIT, (struct parse_error){.offset = at, .limit = limit});
}

/* For a part that edits cannot be combined with. It passes in an exact pattern. */
static inline void refuse_if_approximate(struct parser *parser, size_t at, const char *why) {
    if (parser->is_approximate) {
        refuse(parser, TRAWL_ERROR_UNSUPPORTED, (struct parse_error){.offset = at, .why = why});
    }
}

/* ---- sequence.c ---- */

/* Reads up to a closing bracket or the end. With `resets_groups`, as in (?|(a)|(b)), every
 * alternative numbers its groups from the same start. */
const struct node *parse_alternation(struct parser *parser, bool resets_groups);
const struct node *parse_sequence(struct parser *parser);

/* As forest_join, and marked as the E flag asks. */
const struct node *join_items(struct parser *parser, enum node_kind kind, size_t height);

/* Under the E flag, a copy that allows no edits. */
const struct node *with_flags(struct parser *parser, const struct node *node);

/* Stops the parse once memory has run out, or a program with so many instructions is too large. */
void check_size(struct parser *parser, uint64_t instructions);

/* ---- repeats.c ---- */

/* Wraps the item in the repeats that follow. It began when the count of widenings was as given. */
const struct node *parse_repeats(struct parser *parser, const struct node *item, size_t widenings);

bool is_repeat_next(struct parser *parser);

/* ---- brackets.c, escape.c and group.c: each starts at its opening character. ---- */

const struct node *parse_brackets(struct parser *parser);
const struct node *parse_escape(struct parser *parser);

/* As parse_brackets, amid other brackets. */
const struct node *parse_nested_brackets(struct parser *parser);

/* Gives NULL for what is no item, such as flags alone. */
const struct node *parse_group(struct parser *parser);

/* One character, or else a whole class. */
struct member {
    uint32_t code;
    const struct node *class; /* or NULL */
};

static inline struct member bad_member(struct parser *parser, size_t at, const char *why) {
    return (struct member){.class = syntax_error(parser, at, why)};
}

/* An escape within brackets. */
struct member parse_escaped_member(struct parser *parser);

/* ---- text.c ---- */

/* One character of the pattern as it stands. */
uint32_t parse_character(struct parser *parser);

/* Reads up to `most` digits, and returns how many. A value too large to be of use stops growing. */
size_t parse_digits(struct parser *parser, unsigned base, size_t most, uint32_t *value);

/* Each passes over what means nothing: \Q and \E, and with them comments and spacing. */
void skip_quote_marks(struct parser *parser);
void skip_any_ignored(struct parser *parser);
void skip_ignored_in_brackets(struct parser *parser);

/* This runs twice for each item, and seldom finds anything. */
static inline void skip_ignored(struct parser *parser) {
    if (has_flag(parser, SYNTAX_SPACED) || peek(parser) == '\\' || peek(parser) == '(') {
        skip_any_ignored(parser);
    }
}

/* ---- shorthands.c ---- */

const struct node *shorthand_node(struct parser *parser, enum shorthand shorthand);

/* For an assertion that an escape or a bracket spells. */
const struct node *spelt_look_node(struct parser *parser, enum look look);

static inline const struct node *any_text_node(struct parser *parser) {
    return shorthand_node(parser, SHORTHAND_ANY_TEXT);
}

/* ---- locale_classes.c ---- */

/* A POSIX class as a UTF-8 locale has it, or NULL if that is ASCII's. */
const struct node *locale_class_node(struct parser *parser, enum named_class class);

/* ---- flags.c ---- */

/* Reads what follows (? up to the colon or the closing bracket. */
void parse_flags(struct parser *parser);

/* Reads the options, such as (*UTF), that a pattern starts with. */
void parse_leading_options(struct parser *parser);

/* ---- names.c: the record of the groups that capture. ---- */

struct group_record {
    struct name name;
    trawl_type type;
    const struct node *body; /* noted only in a prefilter */
};

static inline size_t group_total(const struct parser *parser) {
    return parser->context->groups.length / sizeof(struct group_record);
}

static inline struct group_record *group_record(const struct parser *parser, size_t group) {
    return (struct group_record *)parser->context->groups.data + group - 1;
}

/* Reads a name, and the byte that must end it. */
struct name parse_name(struct parser *parser, int closer);

/* Each returns the new group's number, or 0 on failure. The second reads the name. */
uint32_t open_group(struct parser *parser);
uint32_t open_named_group(struct parser *parser, int closer);

/* Gives the groups with this name one by one, and then 0. `cursor` starts as 0. */
uint32_t next_group_named(const struct parser *parser, struct name name, size_t *cursor);

/* Copies the names and types into the tree. */
void describe_groups(struct parser *parser, struct tree *tree);

/* ---- references.c: what cannot be matched in linear time. Each is given where it started. ---- */

enum reference_kind { BACKREFERENCE, SUBROUTINE_CALL };

const struct node *numbered_reference(struct parser *parser, size_t start, enum reference_kind kind,
                                      uint32_t group);

/* Reads a name, or a number that may be relative, and the byte that must end it. */
const struct node *parse_reference(struct parser *parser, size_t start, enum reference_kind kind,
                                   int closer);

/* Reads what follows \g or \k. */
const struct node *parse_escaped_reference(struct parser *parser, size_t start, uint8_t letter);

/* Reads what follows (? up to the closing bracket. */
const struct node *parse_conditional(struct parser *parser, size_t start);

/* Reads what follows the star of a verb such as (*FAIL). Gives NULL if it is no item. */
const struct node *parse_verb(struct parser *parser, size_t start);

const struct node *search_start_node(struct parser *parser, size_t start);

/* ---- widen.c ---- */

/* Notes what a group matches, for the references to it. */
void note_group_body(struct parser *parser, uint32_t group, const struct node *body);

/* Matches at least every text that this body can, wherever that text stands. */
const struct node *widened_copy(struct parser *parser, const struct node *body, bool is_caseless);

/* The rest are given the count of widenings from before the part that has just been read. */

/* Whether that part may hold an (*ACCEPT). */
static inline bool may_end_early(const struct parser *parser, size_t widenings) {
    return parser->accepts > 0 && parser->widenings > widenings;
}

/* For look-around, an atomic group or \K, which has just been read. Returns false if the pattern
 * must do without it, after refusing that unless it is a prefilter. */
bool keeps_irregular(struct parser *parser);

const struct node *atomic_node(struct parser *parser, const struct node *body, size_t widenings);
const struct node *around_node(struct parser *parser, const struct node *body, struct around around,
                               size_t widenings);

/* ---- leaves.c: the nodes without children, as the flags make them. ---- */

const struct node *look_node(struct parser *parser, enum look look);
const struct node *character_node(struct parser *parser, uint32_t code);
const struct node *dot_node(struct parser *parser, bool takes_newline);
const struct node *never_node(struct parser *parser);

/* \d, \s and the like. */
const struct node *escaped_class_node(struct parser *parser, enum named_class class, bool negates);

/* These two give NULL for an unknown name. */
const struct node *posix_class_node(struct parser *parser, struct name name, bool negates);
const struct node *property_node(struct parser *parser, const void *name, size_t length,
                                 bool negates);

/* Adds the range, and under the i flag its other cases. */
void add_cased_range(const struct parser *parser, struct class *class, uint32_t first,
                     uint32_t last);

#endif
