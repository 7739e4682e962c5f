/* Respells a regex for PCRE2, with the same groups. */
#ifndef TRAWL_CLI_SCANNER_MATCH_PERL_SPELLING_H
#define TRAWL_CLI_SCANNER_MATCH_PERL_SPELLING_H

#include "cli/common/memory.h"

#include <trawl/trawl.h>

/* The library has accepted the regex, in the default or the basic syntax, and a NUL follows it.
 * Returns NULL, or else what in it PCRE2 has no spelling for. */
const char *spell_for_perl(struct bytes *out, const char *regex, size_t length,
                           trawl_syntax syntax);

#endif
