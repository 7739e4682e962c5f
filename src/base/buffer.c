#include "base/buffer.h"

#include "kernels/bytes.h"

enum { LEAST_CAPACITY = 128 };

bool buffer_reserve(struct buffer *buffer, struct arena *arena, size_t extra) {
    if (extra <= buffer->capacity - buffer->length) {
        return true;
    }
    if (extra > SIZE_MAX - buffer->length) {
        return false;
    }
    size_t capacity =
        max_size(max_size(buffer->length + extra, LEAST_CAPACITY), 2 * buffer->capacity);
    void *data = arena_allocate(arena, capacity, 1);
    if (data == NULL) {
        return false;
    }
    if (buffer->length > 0) {
        memcpy(data, buffer->data, buffer->length);
    }
    arena_release(arena, buffer->data);
    buffer->data = data;
    buffer->capacity = capacity;
    return true;
}

bool buffer_append(struct buffer *buffer, struct arena *arena, const void *bytes, size_t length) {
    if (length == 0) {
        return true;
    }
    if (!buffer_reserve(buffer, arena, length)) {
        return false;
    }
    memcpy((char *)buffer->data + buffer->length, bytes, length);
    buffer->length += length;
    return true;
}

void buffer_release(struct buffer *buffer, struct arena *arena) {
    arena_release(arena, buffer->data);
    *buffer = (struct buffer){0};
}

void buffer_drop_front(struct buffer *buffer, size_t length) {
    buffer->length -= length;
    if (length > 0 && buffer->length > 0) {
        memmove(buffer->data, (char *)buffer->data + length, buffer->length);
    }
}
