/* From a file as it was saved to UTF-8 text. */
#ifndef TRAWL_CLI_INPUT_DECODING_H
#define TRAWL_CLI_INPUT_DECODING_H

#include "cli/input/source.h"

/* Puts the decoders that its content calls for on a source. `encoding`, unless it is NULL, is for
 * text without a byte-order mark. A UTF-8 mark is left in, as a mark in any other becomes one. */
struct source *source_decoded(struct source *source, const char *encoding);

/* The same for text whose lines end at NULs, which are then no sign of UTF-16. */
struct source *source_decoded_with_nuls(struct source *source, const char *encoding);

/* Passes over a UTF-8 mark, and returns its length or 0. */
size_t source_skip_mark(struct source *source);

bool is_known_encoding(const char *encoding);

/* ---- The steps. Each returns the source itself where there is nothing to do. ---- */

struct source *source_decompressed(struct source *source);

/* The first is for a name that the user gave, whose byte order it checks against the text. */
struct source *source_transcoded(struct source *source, const char *encoding);
struct source *source_transcoded_as_found(struct source *source, const char *encoding);

#endif
