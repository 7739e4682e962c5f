/* The one growable array. Sizes are in bytes, and an arena owns the memory. Zeroed is empty. */
#ifndef TRAWL_BASE_BUFFER_H
#define TRAWL_BASE_BUFFER_H

#include "base/arena.h"

#include <stdbool.h>

struct buffer {
    void *data;
    size_t length, capacity;
};

/* Makes room for `extra` more bytes. On failure, as in buffer_append, nothing has changed. */
bool buffer_reserve(struct buffer *buffer, struct arena *arena, size_t extra);

bool buffer_append(struct buffer *buffer, struct arena *arena, const void *bytes, size_t length);

/* Gives back the memory, and leaves the buffer empty. */
void buffer_release(struct buffer *buffer, struct arena *arena);

void buffer_drop_front(struct buffer *buffer, size_t length);

#endif
