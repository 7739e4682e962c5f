/* Passes over a whole block, which must keep up with the search. */
#ifndef TRAWL_CLI_INPUT_NEWLINES_H
#define TRAWL_CLI_INPUT_NEWLINES_H

#include <stddef.h>

size_t count_byte(const char *text, size_t length, char byte);

static inline size_t count_newlines(const char *text, size_t length) {
    return count_byte(text, length, '\n');
}

/* Copies a nonempty text, with a newline for each carriage return that ends a line or the text. */
void copy_with_returns_as_newlines(char *copy, const char *text, size_t length);

/* Copies a text, with a newline for each NUL. */
void copy_with_nuls_as_newlines(char *restrict copy, const char *restrict text, size_t length);

#endif
