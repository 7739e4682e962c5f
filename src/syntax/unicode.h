/* Questions that the Unicode tables answer. */
#ifndef TRAWL_SYNTAX_UNICODE_H
#define TRAWL_SYNTAX_UNICODE_H

#include "syntax/unicode_tables.h"

#include <stdbool.h>

/* Case, spaces, hyphens and underscores in the name do not matter, and `gc:L` is `gc=L`. NULL if it
 * is unknown. */
const struct unicode_property *unicode_find_property(const uint8_t *name, size_t length);

/* The ranges ascend. */
bool ranges_hold(const struct code_range *ranges, size_t count, uint32_t code);

bool unicode_is_word(uint32_t code);

/* The index of the first link whose code is at least this one. */
size_t unicode_case_index(uint32_t code);

#endif
