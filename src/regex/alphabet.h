/* The classes of bytes that a program cannot tell apart, which are a DFA's columns. */
#ifndef TRAWL_REGEX_ALPHABET_H
#define TRAWL_REGEX_ALPHABET_H

#include "syntax/program.h"

struct alphabet {
    uint8_t classes[256];
    size_t count;
    /* Bytes from this one up share a class, and mean what their character does. 256 for none. */
    unsigned first_wide;
};

void alphabet_build(struct alphabet *alphabet, const struct program *program);

#endif
