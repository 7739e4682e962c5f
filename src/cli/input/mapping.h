/* A window that slides over a large file, so that its lines are searched where they lie.
 *
 * That beats reading only where the system keeps the file in large pages: mapping small ones costs
 * more than copying them. A file may shrink under its mapping, so it is touched only in an attempt,
 * which a fault ends. There is one window, for a command with one thread. */
#ifndef TRAWL_CLI_INPUT_MAPPING_H
#define TRAWL_CLI_INPUT_MAPPING_H

#include "cli/input/reader.h"

/* Zeroed but for the first three. */
struct mapping {
    int descriptor;
    uint64_t size;
    bool is_forced;    /* even for small pages */
    char *window;      /* NULL if there is none */
    uint64_t from, to; /* what it shows */
    uint64_t next_try; /* the file is read up to here */
    uint64_t pause;    /* the last such stretch */
};

/* Returns false to give up. The block must not be written to. */
typedef bool block_user(struct block block, void *user);

/* Calls `use` with the lines that begin in [from, to), where `from` is not 0. Returns false if they
 * must be read instead. Then `use` may have been left at any point where it touched the text. */
bool mapping_attempt(struct mapping *mapping, uint64_t from, uint64_t to, block_user *use,
                     void *user);

void mapping_close(struct mapping *mapping);

#endif
