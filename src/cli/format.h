/* Recognises, by their first bytes, files whose text is not what their bytes spell. */
#ifndef TRAWL_CLI_FORMAT_H
#define TRAWL_CLI_FORMAT_H

#include "cli/reader.h"

/* Such as "UTF-16 text", or NULL for a file that can be searched as it is. */
const char *undecoded_format(struct block start);

/* The length of the UTF-8 byte-order mark that the block starts with, or 0. */
size_t byte_order_mark_length(struct block start);

#endif
