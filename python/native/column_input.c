#include "column_input.h"

static bool read_schema(struct input *input, const struct ArrowSchema *schema, bool wants_bytes) {
    static const char *const formats[][2] = {[SMALL_OFFSETS] = {"u", "z"},
                                             [LARGE_OFFSETS] = {"U", "Z"},
                                             [VIEWS] = {"vu", "vz"},
                                             [ONLY_NULLS] = {"n", "n"}};
    for (input->layout = 0; input->layout <= ONLY_NULLS; input->layout++) {
        if (strcmp(schema->format, formats[input->layout][wants_bytes]) == 0) {
            return true;
        }
        if (strcmp(schema->format, formats[input->layout][!wants_bytes]) == 0) {
            PyErr_SetString(PyExc_TypeError,
                            wants_bytes ? "cannot use a bytes pattern on a column of strings"
                                        : "cannot use a string pattern on a binary column");
            return false;
        }
    }
    PyErr_Format(PyExc_TypeError,
                 schema->dictionary != NULL
                     ? "this column is categorical, with keys of format '%s': cast it to strings"
                 : strcmp(schema->format, "+s") == 0
                     ? "this is a table or a struct, of Arrow's format '%s': give one column"
                     : "expected a column of strings, got one of Arrow's format '%s'",
                 schema->format);
    return false;
}

/* Takes the chunk over, whatever happens. */
static bool add_chunk(struct input *input, struct growable *chunks, struct ArrowArray *chunk) {
    if (!growable_append(chunks, chunk, sizeof *chunk)) {
        chunk->release(chunk);
        return PyErr_NoMemory() != NULL;
    }
    input->chunks = (void *)chunks->bytes;
    input->chunk_count++;
    input->row_count += (size_t)chunk->length;
    chunk->release = NULL;
    return true;
}

static bool refuse_spent_capsule(void) {
    if (PyErr_Occurred() == NULL) {
        PyErr_SetString(PyExc_ValueError, "this column's capsule has been used already");
    }
    return false;
}

static bool read_array(struct input *input, PyObject *pair, bool wants_bytes) {
    PyObject *capsules[2];
    if (!PyArg_Parse(pair, "(OO)", &capsules[0], &capsules[1])) {
        return false;
    }
    const struct ArrowSchema *schema = PyCapsule_GetPointer(capsules[0], SCHEMA_CAPSULE);
    struct ArrowArray *array =
        schema != NULL ? PyCapsule_GetPointer(capsules[1], ARRAY_CAPSULE) : NULL;
    if (array == NULL || array->release == NULL || schema->release == NULL) {
        return refuse_spent_capsule();
    }
    return read_schema(input, schema, wants_bytes) &&
           add_chunk(input, &(struct growable){0}, array);
}

static bool raise_from_stream(struct ArrowArrayStream *stream, int code) {
    const char *why = stream->get_last_error(stream);
    PyErr_Format(PyExc_OSError, "the column could not be read: %s",
                 why != NULL ? why : strerror(code));
    return false;
}

static bool read_stream(struct input *input, PyObject *capsule, bool wants_bytes) {
    struct ArrowArrayStream *stream = PyCapsule_GetPointer(capsule, STREAM_CAPSULE);
    if (stream == NULL || stream->release == NULL) {
        return refuse_spent_capsule();
    }
    struct ArrowSchema schema;
    int code = stream->get_schema(stream, &schema);
    if (code != 0) {
        return raise_from_stream(stream, code);
    }
    bool is_read = read_schema(input, &schema, wants_bytes);
    schema.release(&schema);
    struct growable chunks = {0};
    struct ArrowArray chunk;
    while (is_read && (code = stream->get_next(stream, &chunk)) == 0 && chunk.release != NULL) {
        is_read = add_chunk(input, &chunks, &chunk);
    }
    return code == 0 ? is_read : raise_from_stream(stream, code);
}

bool input_open(struct input *input, PyObject *column, bool wants_bytes) {
    *input = (struct input){0};
    const bool is_stream = PyObject_HasAttrString(column, "__arrow_c_stream__");
    if (!is_stream && !PyObject_HasAttrString(column, "__arrow_c_array__")) {
        PyErr_Format(PyExc_TypeError,
                     "expected a column with Arrow's PyCapsule interface, such as a Polars Series "
                     "or a pyarrow array, got %R",
                     Py_TYPE(column));
        return false;
    }
    PyObject *offered =
        PyObject_CallMethod(column, is_stream ? "__arrow_c_stream__" : "__arrow_c_array__", NULL);
    const bool is_read =
        offered != NULL && (is_stream ? read_stream : read_array)(input, offered, wants_bytes);
    const struct held_error error = hold_error();
    Py_XDECREF(offered);
    restore_error(error);
    return is_read;
}

void input_close(struct input *input) {
    for (size_t i = 0; i < input->chunk_count; i++) {
        input->chunks[i].release(&input->chunks[i]);
    }
    free(input->chunks);
    *input = (struct input){0};
}

static struct row row_of_view(const struct ArrowArray *chunk, const struct view *view) {
    return (struct row){view->length <= LONGEST_INLINE
                            ? view->inlined
                            : (const char *)chunk->buffers[FIRST_TEXT_BUFFER + view->buffer] +
                                  view->offset,
                        (size_t)view->length};
}

static inline struct row row_at(enum layout layout, const struct ArrowArray *chunk, size_t row) {
    if (layout == VIEWS) {
        return row_of_view(chunk, view_at(chunk, row));
    }
    const int32_t *small = chunk->buffers[1];
    const int64_t *large = chunk->buffers[1];
    const size_t at = (size_t)chunk->offset + row;
    const int64_t start = layout == SMALL_OFFSETS ? small[at] : large[at];
    const int64_t end = layout == SMALL_OFFSETS ? small[at + 1] : large[at + 1];
    const char *text = chunk->buffers[2]; /* NULL if every row is empty */
    return (struct row){text != NULL ? text + start : "", (size_t)(end - start)};
}

void read_rows(enum layout layout, const struct ArrowArray *chunk, size_t first, size_t count,
               struct row *rows) {
    const uint8_t *validity =
        layout != ONLY_NULLS && chunk->null_count != 0 ? chunk->buffers[0] : NULL;
    for (size_t i = 0; i < count; i++) {
        const size_t bit = (size_t)chunk->offset + first + i;
        const bool is_null =
            layout == ONLY_NULLS || (validity != NULL && !(validity[bit / 8] >> bit % 8 & 1));
        rows[i] = is_null ? (struct row){0} : row_at(layout, chunk, first + i);
    }
}
