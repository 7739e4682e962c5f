/* Grok's named regexes: those that a user gave, over a built-in set. */
#ifndef TRAWL_GROK_DEFINITIONS_H
#define TRAWL_GROK_DEFINITIONS_H

#include "base/arena.h"
#include "base/ascii.h"

#include <trawl/trawl.h>

struct grok_text {
    const uint8_t *bytes;
    size_t length;
};

struct grok_definition {
    struct grok_text name, regex;
    struct grok_definition *next; /* in its chain */
    /* For expand.c: its size in full, as found by that expansion. It is 0 while being found. */
    uint64_t expansion, size;
};

/* A hash table. It is empty with only its arena set. */
struct grok_definitions {
    struct arena *arena;
    struct grok_definition **chains;
    size_t chain_count, count;
    uint64_t expansions; /* how many have begun */
};

struct grok_line_error {
    size_t line; /* from 1 */
    const char *why;
};

/* Copies the text of a definitions file. On failure no definition has changed. */
trawl_status grok_define(struct grok_definitions *table, struct grok_text file,
                         struct grok_line_error *error);

/* Gives TRAWL_ERROR_SYNTAX if nothing has this name. */
trawl_status grok_find(struct grok_definitions *table, struct grok_text name,
                       struct grok_definition **out);

static inline bool is_grok_name_byte(uint8_t byte) {
    return is_word_byte(byte) || byte == '-' || byte == '.';
}

static inline bool grok_text_is(struct grok_text text, const char *string) {
    return strlen(string) == text.length && memcmp(string, text.bytes, text.length) == 0;
}

#endif
