#include "cli/common/memory.h"

#include "cli/common/report.h"

#include <stdarg.h>
#include <stdio.h>
#include <stdlib.h>

void *needed(void *allocation) {
    if (allocation == NULL) {
        (void)fprintf(stderr, "%s: out of memory\n", command_name);
        _Exit(EXIT_TROUBLE);
    }
    return allocation;
}

void *allocate(size_t count, size_t size) {
    return needed(calloc(count > 0 ? count : 1, size));
}

char *formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text;
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return needed(length >= 0 ? text : NULL);
}

void bytes_grow(struct bytes *bytes, size_t extra) {
    bytes->capacity = bytes->length + bytes->length / 2 + extra + 64;
    bytes->data = needed(realloc(bytes->data, bytes->capacity));
}

void bytes_free(struct bytes *bytes) {
    free(bytes->data);
    *bytes = (struct bytes){0};
}

void bytes_drop_front(struct bytes *bytes, size_t length) {
    if (length > 0) {
        bytes->length -= length;
        memmove(bytes->data, bytes->data + length, bytes->length);
    }
}
