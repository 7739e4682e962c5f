/* The text of a typed field as a number, by the rules of the command's JSON. No GIL is needed. */
#ifndef TRAWL_PYTHON_NUMBERS_H
#define TRAWL_PYTHON_NUMBERS_H

#include "native.h"

/* A decimal integer of 64 bits, with an optional sign. */
bool parse_integer(const char *text, size_t length, int64_t *out);

/* A decimal number within a double's range. Returns 1, 0 if it is none, or -1 if out of memory. */
int parse_double(const char *text, size_t length, double *out);

#endif
