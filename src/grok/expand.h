/* Writes out the references in a grok pattern, so that the parser and the matcher need no
 * definitions: `%{INT:n:int}` becomes `(?<n:int>(?n)[+-]?[0-9]+)`.
 *
 * As in Logstash this is done to the text. The n flag keeps a definition's plain brackets from
 * capturing, so a pattern's groups are its own brackets and the fields. */
#ifndef TRAWL_GROK_EXPAND_H
#define TRAWL_GROK_EXPAND_H

#include "grok/definitions.h"

/* Where a byte of an expansion came from. */
struct grok_place {
    size_t offset;                            /* in the pattern */
    const struct grok_definition *definition; /* the innermost, or NULL for the pattern itself */
    size_t inner_offset;                      /* in that definition's regex */
};

struct grok_error {
    struct grok_place place;
    const char *why;       /* for TRAWL_ERROR_SYNTAX */
    struct grok_text name; /* which completes that message; it may be empty */
    trawl_limit limit;     /* for TRAWL_ERROR_LIMIT */
};

struct grok_request {
    struct grok_definitions *definitions;
    struct grok_text pattern;
    uint64_t most_bytes, most_depth;
};

/* The arena holds the result, unless that is the pattern itself. */
trawl_status grok_expand(struct grok_request request, struct arena *arena, struct grok_text *out,
                         struct grok_error *error);

/* For an offset in what grok_expand gave for this request. */
struct grok_place grok_locate(struct grok_request request, size_t offset);

/* Returns NULL for a sound regex, and else why it is not, with the offset. */
typedef const char *(*grok_check)(struct grok_text regex, size_t *offset, void *user);

/* Puts each definition that the pattern uses to the check, once and as it was written. The
 * first that fails replaces the error. */
void grok_blame(struct grok_request request, grok_check check, void *user,
                struct grok_error *error);

#endif
