/* What the end of a match depends on. `a\b` waits for the next byte or the text's end, `a\z` for
 * the end alone, and `a\b ` for neither. */
#ifndef TRAWL_SYNTAX_ENDING_H
#define TRAWL_SYNTAX_ENDING_H

#include "syntax/tree.h"

/* Of TRAWL_AWAITS_BYTE, TRAWL_AWAITS_END and TRAWL_MATCHES_EVERYWHERE. */
unsigned ending_traits(const struct node *root);

#endif
