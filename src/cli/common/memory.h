/* The commands' memory. When it runs out they end, with a message and status 2. */
#ifndef TRAWL_CLI_COMMON_MEMORY_H
#define TRAWL_CLI_COMMON_MEMORY_H

#include <stddef.h>
#include <string.h>

/* Zeroed. */
void *allocate(size_t count, size_t size);

/* Returns its argument, unless that is NULL. */
void *needed(void *allocation);

/* With a NUL after it. The caller frees it. */
char *copy_of(const char *text, size_t length);

/* The caller frees it. */
__attribute__((format(printf, 1, 2))) char *formatted(const char *format, ...);

/* For a command that is about to fill some megabytes: page faults would be most of that time. */
void prefer_huge_pages(void);

/* A growable array. Zeroed is empty. */
struct bytes {
    char *data;
    size_t length, capacity;
};

void bytes_grow(struct bytes *bytes, size_t extra);
void bytes_free(struct bytes *bytes);
void bytes_drop_front(struct bytes *bytes, size_t length);

/* Returns room for that many more bytes, which the length does not count yet. */
static inline char *bytes_room(struct bytes *bytes, size_t extra) {
    if (bytes->data == NULL || bytes->capacity - bytes->length < extra) {
        bytes_grow(bytes, extra);
    }
    return bytes->data + bytes->length;
}

static inline void bytes_add(struct bytes *bytes, const void *data, size_t length) {
    if (length > 0) {
        memcpy(bytes_room(bytes, length), data, length);
        bytes->length += length;
    }
}

static inline size_t least_of(size_t a, size_t b) {
    return a < b ? a : b;
}

#endif
