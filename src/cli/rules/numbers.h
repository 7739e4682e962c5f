/* Turns the text of an :int or :float field into a JSON number.
 *
 * Logs write numbers in ways that JSON forbids, such as +5, 007 and .5. These are respelled with
 * the same digits, so nothing is rounded. Each call returns false, having added nothing, if the
 * text is no decimal number, or is one that a reader's 64-bit type could not hold. */
#ifndef TRAWL_CLI_RULES_NUMBERS_H
#define TRAWL_CLI_RULES_NUMBERS_H

#include "cli/common/memory.h"

#include <stdbool.h>

bool add_json_integer(struct bytes *out, const char *text, size_t length);

/* It always has a fraction, so that readers give the field one type. */
bool add_json_float(struct bytes *out, const char *text, size_t length);

#endif
