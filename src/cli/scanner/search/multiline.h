/* Searches across lines, and holds them back until their matches are decided.
 *
 * It stands between the reader and the selection. Blocks go in, and are written to a stream of the
 * library. Out come blocks that no match leaves, each with its matches. A pattern that no stream
 * can take is decided only by the input's end. */
#ifndef TRAWL_CLI_SCANNER_SEARCH_MULTILINE_H
#define TRAWL_CLI_SCANNER_SEARCH_MULTILINE_H

#include "cli/input/reader.h"
#include "cli/scanner/search/query.h"

struct multiline;

struct known_matches {
    struct bytes items; /* each with its groups after it, and counted from the file's start */
    size_t next;        /* the offset of the first that is not passed */
};

/* `offset` is that of the first block. */
struct multiline *multiline_new(const struct query *query, uint64_t offset);
void multiline_free(struct multiline *multiline);

/* Returns NULL, or else an error that the caller frees, after which nothing more may be added. */
char *multiline_add(struct multiline *multiline, struct block block, bool is_last);

/* The lines that are decided, which may be none. They replace what `room` holds, and their matches
 * what `matches` does. */
struct block multiline_take(struct multiline *multiline, struct bytes *room,
                            struct known_matches *matches);

/* Whether a match that ends just after a newline joins the next line to its own, if that has a
 * match too. A replacement takes the newline away. */
static inline bool joins_at_newlines(const struct options *options) {
    return options->replacement != NULL;
}

#endif
