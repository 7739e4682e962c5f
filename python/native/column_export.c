/* A consumer may take a struct's children away one by one, so each schema and array that is lent
 * has its own reference to the output. */
#include "column_export.h"

#include <errno.h>

PyTypeObject *column_type;

struct column {
    PyObject base;
    struct output *output;
};

static struct output *borrow(struct output *output) {
    atomic_fetch_add(&output->references, 1);
    return output;
}

/* One block with the pointers to a struct's children, and after them the children. */
static void *room_for_children(const struct output *output, size_t child_size) {
    return calloc(output->field_count + 1, sizeof(void *) + child_size);
}

/* ---- Schemas ---- */

static void release_schema(struct ArrowSchema *schema) {
    for (int64_t i = 0; i < schema->n_children; i++) {
        if (schema->children[i]->release != NULL) {
            schema->children[i]->release(schema->children[i]);
        }
    }
    free(schema->children);
    output_release(schema->private_data);
    schema->release = NULL;
}

/* `field` is NULL for the struct. */
static struct ArrowSchema schema_of(struct output *output, const struct field *field) {
    static const char *const formats[][2] = {
        [BOOLEANS] = {"b", "b"}, [INT32S] = {"i", "i"},      [INT64S] = {"l", "l"},
        [DOUBLES] = {"g", "g"},  [TEXT_COPIES] = {"U", "Z"}, [TEXT_VIEWS] = {"vu", "vz"}};
    return (struct ArrowSchema){.format =
                                    field != NULL ? formats[field->type][output->is_binary] : "+s",
                                .name = field != NULL ? field->name : "",
                                .flags = ARROW_NULLABLE,
                                .release = release_schema,
                                .private_data = borrow(output)};
}

static bool lend_schema(struct output *output, struct ArrowSchema *out) {
    struct ArrowSchema **children = NULL;
    if (output->is_struct && (children = room_for_children(output, sizeof *out)) == NULL) {
        return false;
    }
    *out = schema_of(output, output->is_struct ? NULL : output->fields);
    out->children = children;
    for (size_t i = 0; i < output->field_count && children != NULL; i++, out->n_children++) {
        children[i] = (struct ArrowSchema *)(children + output->field_count) + i;
        *children[i] = schema_of(output, &output->fields[i]);
    }
    return true;
}

/* ---- Arrays ---- */

static void release_array(struct ArrowArray *array) {
    for (int64_t i = 0; i < array->n_children; i++) {
        if (array->children[i]->release != NULL) {
            array->children[i]->release(array->children[i]);
        }
    }
    free(array->children);
    output_release(array->private_data);
    array->release = NULL;
}

/* The struct has no null rows, so that it can serve as a table too. */
static struct ArrowArray array_of(struct output *output, const struct field *field) {
    static const void *no_validity[1];
    return (struct ArrowArray){
        .length = (int64_t)output->row_count,
        .null_count = field != NULL ? (int64_t)(output->row_count - field->valid_count) : 0,
        .n_buffers = field != NULL ? (int64_t)field->buffer_count : 1,
        .buffers = field != NULL ? field->buffers : no_validity,
        .release = release_array,
        .private_data = borrow(output)};
}

static bool lend_array(struct output *output, struct ArrowArray *out) {
    struct ArrowArray **children = NULL;
    if (output->is_struct && (children = room_for_children(output, sizeof *out)) == NULL) {
        return false;
    }
    *out = array_of(output, output->is_struct ? NULL : output->fields);
    out->children = children;
    for (size_t i = 0; i < output->field_count && children != NULL; i++, out->n_children++) {
        children[i] = (struct ArrowArray *)(children + output->field_count) + i;
        *children[i] = array_of(output, &output->fields[i]);
    }
    return true;
}

/* ---- Streams, of one array ---- */

struct lent_stream {
    struct output *output;
    bool is_spent;
};

static int stream_schema(struct ArrowArrayStream *stream, struct ArrowSchema *out) {
    const struct lent_stream *lent = stream->private_data;
    return lend_schema(lent->output, out) ? 0 : ENOMEM;
}

static int stream_next(struct ArrowArrayStream *stream, struct ArrowArray *out) {
    struct lent_stream *lent = stream->private_data;
    *out = (struct ArrowArray){0};
    if (!lent->is_spent && !lend_array(lent->output, out)) {
        return ENOMEM;
    }
    lent->is_spent = true;
    return 0;
}

static const char *stream_error(struct ArrowArrayStream *stream) {
    (void)stream;
    return "out of memory";
}

static void release_stream(struct ArrowArrayStream *stream) {
    struct lent_stream *lent = stream->private_data;
    output_release(lent->output);
    free(lent);
    stream->release = NULL;
}

/* ---- Capsules. Each owns a structure, and releases it unless a consumer has taken it. ---- */

static void free_capsule(PyObject *capsule) {
    const char *name = PyCapsule_GetName(capsule);
    void *block = PyCapsule_GetPointer(capsule, name);
    struct ArrowSchema *schema = strcmp(name, SCHEMA_CAPSULE) == 0 ? block : NULL;
    struct ArrowArray *array = strcmp(name, ARRAY_CAPSULE) == 0 ? block : NULL;
    struct ArrowArrayStream *stream = strcmp(name, STREAM_CAPSULE) == 0 ? block : NULL;
    const struct held_error error = hold_error();
    if (schema != NULL && schema->release != NULL) {
        schema->release(schema);
    } else if (array != NULL && array->release != NULL) {
        array->release(array);
    } else if (stream != NULL && stream->release != NULL) {
        stream->release(stream);
    }
    restore_error(error);
    free(block);
}

/* Its structure is zeroed, and so spent. */
static PyObject *capsule_new(const char *name, size_t size) {
    void *block = calloc(1, size);
    PyObject *capsule = block != NULL ? PyCapsule_New(block, name, free_capsule) : PyErr_NoMemory();
    if (capsule == NULL) {
        free(block);
    }
    return capsule;
}

static PyObject *capsule_if(bool is_filled, PyObject *capsule) {
    if (is_filled) {
        return capsule;
    }
    Py_XDECREF(capsule);
    return raise_status(TRAWL_ERROR_MEMORY, NULL);
}

static PyObject *column_schema(struct column *self, PyObject *unused) {
    (void)unused;
    PyObject *capsule = capsule_new(SCHEMA_CAPSULE, sizeof(struct ArrowSchema));
    return capsule_if(capsule != NULL &&
                          lend_schema(self->output, PyCapsule_GetPointer(capsule, SCHEMA_CAPSULE)),
                      capsule);
}

/* The interface lets a producer pass over a requested schema, and the consumer then casts. */
static bool takes_request(const char *function, struct arguments arguments) {
    PyObject *bound[MOST_PARAMETERS];
    const struct signature signature = {.function = function, .parameters = {"requested_schema"}};
    return bind_arguments(&signature, arguments, bound);
}

static PyObject *column_array(struct column *self, PyObject *const *values, Py_ssize_t positional,
                              PyObject *keywords) {
    PyObject *capsule =
        takes_request("__arrow_c_array__", (struct arguments){values, positional, keywords})
            ? capsule_new(ARRAY_CAPSULE, sizeof(struct ArrowArray))
            : NULL;
    capsule = capsule_if(capsule != NULL &&
                             lend_array(self->output, PyCapsule_GetPointer(capsule, ARRAY_CAPSULE)),
                         capsule);
    return capsule != NULL ? Py_BuildValue("(NN)", column_schema(self, NULL), capsule) : NULL;
}

static PyObject *column_stream(struct column *self, PyObject *const *values, Py_ssize_t positional,
                               PyObject *keywords) {
    PyObject *capsule =
        takes_request("__arrow_c_stream__", (struct arguments){values, positional, keywords})
            ? capsule_new(STREAM_CAPSULE, sizeof(struct ArrowArrayStream))
            : NULL;
    struct lent_stream *lent = capsule != NULL ? malloc(sizeof *lent) : NULL;
    if (lent != NULL) {
        *lent = (struct lent_stream){.output = borrow(self->output)};
        *(struct ArrowArrayStream *)PyCapsule_GetPointer(capsule, STREAM_CAPSULE) =
            (struct ArrowArrayStream){.get_schema = stream_schema,
                                      .get_next = stream_next,
                                      .get_last_error = stream_error,
                                      .release = release_stream,
                                      .private_data = lent};
    }
    return capsule_if(lent != NULL, capsule);
}

/* ---- The type ---- */

PyObject *column_new(struct output *output) {
    struct column *self = (struct column *)PyType_GenericAlloc(column_type, 0);
    if (self == NULL) {
        output_release_with_gil(output);
        return NULL;
    }
    self->output = output;
    return &self->base;
}

static void column_free(struct column *self) {
    output_release_with_gil(self->output);
    free_object(self);
}

static Py_ssize_t column_length(struct column *self) {
    return (Py_ssize_t)self->output->row_count;
}

static PyObject *column_repr(struct column *self) {
    return PyUnicode_FromFormat("<trawl.columns.Column of %zu rows>", self->output->row_count);
}

static PyMethodDef methods[] = {
    {"__arrow_c_schema__", METHOD(column_schema), METH_NOARGS, NULL},
    {"__arrow_c_array__", METHOD(column_array), WITH_KEYWORDS, NULL},
    {"__arrow_c_stream__", METHOD(column_stream), WITH_KEYWORDS, NULL},
    {0},
};

static char doc[] = "A column of results. Give it to polars.Series, pyarrow.array or their like, "
                    "which take it without a copy.";

static PyType_Slot slots[] = {
    SLOT(Py_tp_dealloc, column_free),
    SLOT(Py_tp_repr, column_repr),
    SLOT(Py_mp_length, column_length),
    {Py_tp_methods, methods},
    {Py_tp_doc, doc},
    {0},
};

PyType_Spec column_spec = {.name = "trawl.columns.Column",
                           .basicsize = sizeof(struct column),
                           .flags = MADE_WITHIN,
                           .slots = slots};
