/* The line around a position. */
#ifndef TRAWL_KERNELS_LINES_H
#define TRAWL_KERNELS_LINES_H

#include "kernels/bytes.h"

/* Just past the last newline in text[from, to), or `from`. */
static inline size_t line_start(const uint8_t *text, size_t from, size_t to) {
#if defined(__linux__) || defined(__FreeBSD__)
    const uint8_t *newline = from < to ? memrchr(text + from, '\n', to - from) : NULL;
    return newline != NULL ? (size_t)(newline - text) + 1 : from;
#else
    while (to > from && text[to - 1] != '\n') {
        to--;
    }
    return to;
#endif
}

/* The first newline in text[from, to), or `to`. */
static inline size_t line_end(const uint8_t *text, size_t from, size_t to) {
    const uint8_t *newline = from < to ? memchr(text + from, '\n', to - from) : NULL;
    return newline != NULL ? (size_t)(newline - text) : to;
}

#endif
