/* Follows a name through rotation and truncation, as a series of files. */
#ifndef TRAWL_CLI_INPUT_TAIL_H
#define TRAWL_CLI_INPUT_TAIL_H

#include "cli/input/source.h"

struct tail;

struct tail *tail_new(const char *path);
void tail_free(struct tail *tail);

/* 0 if there is a file to read, or else why the name cannot be opened just now. */
int tail_look(struct tail *tail);

/* Waits for the next file. Its source waits for more bytes, until it is replaced or truncated. */
struct source *tail_next(struct tail *tail, struct notes *notes);

#endif
