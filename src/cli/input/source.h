/* A source of bytes: a file, or a decoder on top of another source. */
#ifndef TRAWL_CLI_INPUT_SOURCE_H
#define TRAWL_CLI_INPUT_SOURCE_H

#include "cli/common/memory.h"

#include <stdbool.h>
#include <stdint.h>

enum { FIRST_LOOK = 32 << 10 }; /* most small files come whole in one read */

/* What went wrong, kept to be told in its turn. Each is the first of its kind, or NULL. */
struct notes {
    char *error, *warning;
};

/* Takes over the text, which is from `formatted`. */
void note(char **place, char *text);

struct source {
    /* Waits for at least a byte. Returns 0 at the end, and after noting an error. */
    size_t (*pull)(struct source *self, char *out, size_t room);
    void (*release)(struct source *self); /* may be NULL */
    struct source *below;
    struct notes *notes;
    struct bytes ahead; /* pulled, and from `taken` on not read yet */
    size_t taken;
    bool has_ended; /* nothing more is to be pulled */
    /* What was put back, and comes before anything new: zeros, and then other bytes. */
    size_t zeros_put_back;
    struct bytes put_back;
};

size_t source_read(struct source *source, char *out, size_t room);

/* Pulls up to `room` more bytes into `ahead`. Returns false at the end. */
bool source_look_ahead(struct source *source, size_t room);

static inline const char *source_ahead(const struct source *source) {
    return source->ahead.data != NULL ? source->ahead.data + source->taken : "";
}

static inline size_t source_ahead_length(const struct source *source) {
    return source->ahead.length - source->taken;
}

/* Waits for more bytes only while those at hand agree. A ? in the prefix stands for any byte. */
bool source_starts_with(struct source *source, const char *prefix, size_t length);

/* These two look past a run of NULs at the start, as rotation leaves one, in little memory. The
 * first takes whole fours, so that what follows keeps its alignment, and returns the number of
 * NULs. The second puts them back, which may be done once for a source. */
size_t source_take_hole(struct source *source);
void source_put_back_hole(struct source *source, size_t length);

/* With those below it. NULL is ignored. */
void source_free(struct source *source);

#define FROM_WHERE_IT_STANDS UINT64_MAX

/* These two own neither the descriptor nor the text. */
struct source *source_of_file(int descriptor, uint64_t offset, struct notes *notes);
struct source *source_of_text(const char *text, size_t length, size_t most_at_once,
                              struct notes *notes);

/* Makes the first read of a regular file, on a file system where a short one means the end. Returns
 * whether that was all of it, or failed. */
bool source_is_small(struct source *source);

#endif
