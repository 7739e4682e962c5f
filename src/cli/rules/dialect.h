/* How the user's regexes are read: a syntax, and for grok the definitions that files add. */
#ifndef TRAWL_CLI_RULES_DIALECT_H
#define TRAWL_CLI_RULES_DIALECT_H

#include "cli/common/memory.h"

#include <stdbool.h>
#include <trawl/trawl.h>

/* Zeroed is the default syntax. */
struct dialect {
    trawl_syntax syntax;
    bool is_chosen;
    struct bytes paths;       /* of --grok-patterns, as pointers */
    struct bytes definitions; /* the lines of all those files */
    struct bytes origins;     /* a "FILE:LINE" and a NUL for each of the lines */
};

/* Takes the value of --syntax. Complains and returns false if there is no such syntax. */
bool dialect_choose(struct dialect *dialect, const char *name);

/* Takes the value of --grok-patterns, which also chooses grok unless a flag chooses otherwise. */
void dialect_add_path(struct dialect *dialect, const char *path);

/* Reads the definitions, once all flags are known. `encoding` is for files that are not UTF-8, and
 * may be NULL. Complains and returns false on failure. */
bool dialect_load(struct dialect *dialect, const char *encoding);

void dialect_free(struct dialect *dialect);

/* For the regexes that are added next. */
trawl_status dialect_apply(const struct dialect *dialect, trawl_builder *builder);

/* Basic regexes are grep's, in which the longest match wins. */
static inline trawl_mode dialect_mode(const struct dialect *dialect) {
    return dialect->syntax == TRAWL_SYNTAX_BASIC ? TRAWL_LEFTMOST_LONGEST : TRAWL_LEFTMOST_FIRST;
}

/* The "FILE:LINE" of the definition that has this name, or NULL if no file gave one. */
const char *dialect_origin(const struct dialect *dialect, const char *name, size_t length);

#endif
