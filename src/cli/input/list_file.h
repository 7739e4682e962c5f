/* Reads a file of patterns or rules, however it was saved. */
#ifndef TRAWL_CLI_INPUT_LIST_FILE_H
#define TRAWL_CLI_INPUT_LIST_FILE_H

#include <stdbool.h>
#include <stddef.h>

struct list_line {
    const char *text; /* valid during the call */
    size_t length;
    const char *file;
    size_t number;
};

typedef bool line_taker(const struct list_line *line, void *user);

/* What messages call the file at that path. */
const char *list_file_name(const char *path);

/* "-" is standard input. Unless it is raw, the file is decoded and its blank lines are skipped.
 * Returns false after a complaint, or once `take` has. */
bool read_list_file(const char *path, bool is_raw, const char *encoding, line_taker *take,
                    void *user);

#endif
