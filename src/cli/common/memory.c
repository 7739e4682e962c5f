#include "cli/common/memory.h"

#include "cli/common/report.h"

#include <stdarg.h>
#include <stdint.h>
#include <stdio.h>
#include <stdlib.h>
#ifdef __GLIBC__
#include <malloc.h>
#include <sys/mman.h>
#endif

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

char *copy_of(const char *text, size_t length) {
    return memcpy(allocate(length + 1, 1), text, length);
}

char *formatted(const char *format, ...) {
    va_list arguments;
    va_start(arguments, format);
    char *text;
    const int length = vasprintf(&text, format, arguments);
    va_end(arguments);
    return needed(length >= 0 ? text : NULL);
}

/* Keeps a stretch of the heap, and marks it. This is only advice, so a refusal does not matter. */
void prefer_huge_pages(void) {
#if defined(__GLIBC__) && defined(MADV_HUGEPAGE)
    enum { HUGE_PAGE = 2 << 20, STRETCH = 4 * HUGE_PAGE };
    static void *volatile small_pages; /* are taken up, so that what follows starts on a huge one */
    mallopt(M_MMAP_THRESHOLD, 2 * STRETCH);
    mallopt(M_TRIM_THRESHOLD, 4 * STRETCH);
    char *stretch = small_pages == NULL ? malloc(STRETCH + HUGE_PAGE) : NULL;
    if (stretch != NULL) {
        const size_t skipped = HUGE_PAGE - (uintptr_t)stretch % HUGE_PAGE;
        madvise(stretch + skipped, STRETCH, MADV_HUGEPAGE);
        small_pages = needed(realloc(stretch, skipped));
    }
#endif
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
