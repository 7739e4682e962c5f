/* A str or a buffer as the library sees it, and the way between its offsets and Python's.
 *
 * The library counts bytes of UTF-8, and Python counts characters. A lone surrogate has no UTF-8,
 * so it is given as one stray byte, which only `.` and negated classes match. */
#ifndef TRAWL_PYTHON_TEXT_H
#define TRAWL_PYTHON_TEXT_H

#include "native.h"

/* One position, counted both ways. Converting an offset moves one there, so near ones are cheap. */
struct place {
    size_t byte, character;
};

struct text {
    PyObject *object; /* borrowed */
    const char *bytes;
    size_t length, characters;
    bool is_str, is_wide; /* a wide text is a str that is not all ASCII */
    /* The part to search: as Python gave it, and in bytes. */
    Py_ssize_t pos, endpos;
    size_t from, to;
    struct place last_start, last_end;
    PyObject *copy; /* the bytes of a str with surrogates */
    Py_buffer view; /* `obj` is NULL unless it is held */
};

/* `pos` and `endpos` may be NULL. After a failure there is nothing to close. */
bool text_open(struct text *text, bool wants_bytes, PyObject *object, PyObject *pos,
               PyObject *endpos);

/* It may be called again. */
void text_close(struct text *text);

/* Turns spans of bytes into spans of characters, leaving those that are unset. */
void text_convert(struct text *text, trawl_span *spans, size_t count);

/* Each takes a span of characters, and gives a str or bytes. The second is for a closed text. */
PyObject *text_slice(const struct text *text, trawl_span span);
PyObject *slice_of(PyObject *object, trawl_span span);

/* These need no GIL. */
size_t character_at(const char *bytes, struct place *place, size_t byte);
bool is_ascii(const char *bytes, size_t length);

static inline bool is_continuation(char byte) {
    return ((unsigned char)byte & 0xC0) == 0x80;
}

#endif
