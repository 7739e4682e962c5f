/* From a pattern's text, literal or regex, to its tree. */
#ifndef TRAWL_SYNTAX_PARSE_H
#define TRAWL_SYNTAX_PARSE_H

#include "base/patterns.h"
#include "syntax/set_table.h"

struct parse_limits {
    uint64_t nesting, repeats;
    uint64_t compiled_bytes; /* of this pattern's program, with all the sets in the table */
};

/* For patterns that have passed the user's limits already. */
#define NO_PARSE_LIMITS                                                                            \
    ((struct parse_limits){                                                                        \
        .nesting = UINT64_MAX, .repeats = UINT64_MAX, .compiled_bytes = UINT32_MAX})

struct parse_error {
    size_t offset;      /* in the pattern */
    const char *why;    /* for TRAWL_ERROR_SYNTAX and TRAWL_ERROR_UNSUPPORTED */
    trawl_limit limit;  /* for TRAWL_ERROR_LIMIT */
    bool is_unbalanced; /* something is left open, or closed without being open */
};

/* What parsing writes to. One serves many patterns, and starts with at most the first four set. */
struct parse_context {
    struct forest forest;
    struct set_table *sets;
    struct parse_limits limits;
    bool is_beside_edits;        /* some pattern of the matcher is approximate */
    struct class brackets, item; /* an item, such as \pL, may be built amid brackets */
    struct buffer groups;        /* a record of each, by number */
    struct buffer named_groups;  /* their numbers */
    const struct node *whole;    /* the body that was last parsed, which (?R) refers to */
    struct parse_error error;
    bool spells_irregular; /* the last pattern would be IS_IRREGULAR even beside edits */
};

trawl_status parse_pattern(struct parse_context *context, struct pattern pattern, struct tree *out);

/* Frees what only parsing needed. */
void parse_context_release(struct parse_context *context);

/* What a tree counts for against TRAWL_LIMIT_COMPILED_BYTES, apart from its sets. */
uint64_t compiled_bytes(const struct node *root);

#endif
