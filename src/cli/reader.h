/* Reads a file in blocks of whole lines, in memory that grows only with the longest line.
 *
 * It reads and does not map, so a file that shrinks just ends early. */
#ifndef TRAWL_CLI_READER_H
#define TRAWL_CLI_READER_H

#include <stdbool.h>
#include <stddef.h>

struct reader {
    const char *name; /* for messages and output */
    int descriptor;
    bool may_block; /* a pipe or a terminal, whose next bytes may be long in coming */
    bool is_output; /* the very file that standard output writes to */
    bool has_ended, has_failed;
    char *buffer;
    size_t capacity, filled, taken;
    size_t max_line_bytes;
};

/* Every line in it ends in a newline, except perhaps the file's last. */
struct block {
    const char *text;
    size_t length;
};

/* "-" is standard input. Complains and returns false on failure. */
bool reader_open(struct reader *reader, const char *path, size_t max_line_bytes);

/* Valid until the next call. Returns false at the end, or after a complaint. */
bool reader_next(struct reader *reader, struct block *block);

/* Returns whether all that was asked for could be read. */
bool reader_close(struct reader *reader);

#endif
