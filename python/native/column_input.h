/* A column of strings, borrowed from whatever offers Arrow's PyCapsule interface. */
#ifndef TRAWL_PYTHON_COLUMN_INPUT_H
#define TRAWL_PYTHON_COLUMN_INPUT_H

#include "native.h"

#include "arrow.h"

enum layout { SMALL_OFFSETS, LARGE_OFFSETS, VIEWS, ONLY_NULLS };

struct input {
    enum layout layout;
    struct ArrowArray *chunks;
    size_t chunk_count, row_count;
};

/* The input must be closed even if this fails. */
bool input_open(struct input *input, PyObject *column, bool wants_bytes);

/* This and the rest need no GIL. */
void input_close(struct input *input);

struct row {
    const char *bytes; /* NULL in a null row */
    size_t length;
};

void read_rows(enum layout layout, const struct ArrowArray *chunk, size_t first, size_t count,
               struct row *rows);

static inline const struct view *view_at(const struct ArrowArray *chunk, size_t row) {
    return (const struct view *)chunk->buffers[1] + chunk->offset + row;
}

static inline size_t text_buffers_of(const struct ArrowArray *views) {
    return (size_t)views->n_buffers - OTHER_VIEW_BUFFERS;
}

#endif
