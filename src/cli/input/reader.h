/* Cuts a source into blocks of whole lines, in memory that grows only with the longest line. */
#ifndef TRAWL_CLI_INPUT_READER_H
#define TRAWL_CLI_INPUT_READER_H

#include "cli/input/source.h"

enum {
    BLOCK_BYTES = 256 << 10, /* makes system calls rare, and is still scanned from the cache */
    LEAST_HOLE = 16,         /* NULs in a run that rotation or a crash left, and that is not data */
};

/* Zeroed but for what its owner sets. */
struct reader {
    struct source *source;
    uint64_t offset;   /* of the first byte that is not given out yet */
    uint64_t from, to; /* it gives the lines that begin in this range */
    size_t max_line_bytes;
    bool ends_lines_at_nul; /* which then stands for a newline in all that is said here */
    bool breaks_at_holes;   /* so that one of any size takes no memory */
    /* The rest is its own. */
    uint64_t lines_passed; /* newlines before the byte at from - 1 */
    bool has_begun, has_ended;
    struct bytes rest;
};

/* Every line in it ends in a newline, unless a hole or the source's end follows. */
struct block {
    char *text;
    size_t length;
    uint64_t offset;
};

/* The block lies in `room`, and may be empty. The reader must not have ended. */
struct block reader_next(struct reader *reader, struct bytes *room);

/* With its source. */
void reader_free(struct reader *reader);

#endif
