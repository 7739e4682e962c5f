/* What every file of the extension shares: the stable ABI, errors, arguments and the GIL. */
#ifndef TRAWL_PYTHON_NATIVE_H
#define TRAWL_PYTHON_NATIVE_H

#define Py_LIMITED_API 0x030B0000 /* the first to have the buffer protocol */
#define PY_SSIZE_T_CLEAN
#include <Python.h>

#include <stdbool.h>
#include <stdlib.h>
#include <string.h>
#include <trawl/trawl.h>

/* ISO C has no cast from a function to void *, which is what CPython's tables want. */
#define SLOT(id, function)                                                                         \
    { (id), __extension__(void *)(function) }
#define METHOD(function) ((PyCFunction)(void (*)(void))(function))

/* Of a type whose objects only this extension makes. */
#define MADE_WITHIN (Py_TPFLAGS_IMMUTABLETYPE | Py_TPFLAGS_DISALLOW_INSTANTIATION)

/* Raises what a failed scan means, unless an exception is set already. Returns NULL. */
PyObject *raise_status(trawl_status status, const trawl_matcher *matcher);

/* Letting go of another library's column may run its Python code, which must meet no exception. */
struct held_error {
    PyObject *type, *value, *traceback;
};

static inline struct held_error hold_error(void) {
    struct held_error error;
    PyErr_Fetch(&error.type, &error.value, &error.traceback);
    return error;
}

static inline void restore_error(struct held_error error) {
    PyErr_Restore(error.type, error.value, error.traceback);
}

/* The last step of a type's deallocator. */
void free_object(void *object);

enum { WITH_KEYWORDS = METH_FASTCALL | METH_KEYWORDS };

/* What such a method is given. */
struct arguments {
    PyObject *const *values;
    Py_ssize_t positional;
    PyObject *keywords;
};

enum { MOST_PARAMETERS = 3 };

struct signature {
    const char *function;
    Py_ssize_t required;
    const char *parameters[MOST_PARAMETERS];
};

/* Puts each argument in its parameter's place. Those that are left out are NULL. */
bool bind_arguments(const struct signature *signature, struct arguments arguments,
                    PyObject *bound[MOST_PARAMETERS]);

/* Leaves `*number` alone if `argument` is NULL. */
bool read_number(PyObject *argument, Py_ssize_t *number);

/* Getting the GIL back can take 5 ms while another thread runs, so a short scan keeps it. */
enum { LONG_SCAN_BYTES = 16 << 10 };

/* This thread's, while it runs without the GIL. PyGILState_Ensure fails in subinterpreters. */
extern _Thread_local PyThreadState *state_without_gil;

static inline PyThreadState *release_gil_for(size_t bytes) {
    return bytes >= LONG_SCAN_BYTES ? state_without_gil = PyEval_SaveThread() : NULL;
}

static inline void retake_gil(PyThreadState *released) {
    if (released != NULL) {
        state_without_gil = NULL;
        PyEval_RestoreThread(released);
    }
}

static inline size_t least_of(size_t a, size_t b) {
    return a < b ? a : b;
}

/* A block that grows. It needs no GIL, and starts zeroed. */
struct growable {
    char *bytes;
    size_t length, capacity;
};

bool growable_reserve(struct growable *growable, size_t more);

static inline bool growable_append(struct growable *growable, const void *bytes, size_t length) {
    if (length == 0) {
        return true;
    }
    if (length > growable->capacity - growable->length && !growable_reserve(growable, length)) {
        return false;
    }
    memcpy(growable->bytes + growable->length, bytes, length);
    growable->length += length;
    return true;
}

/* Appends to a list, and gives up the reference to `item`, which may be NULL after an error. */
bool append_new(PyObject *list, PyObject *item);

/* Puts `item` in a new tuple in the same way. After an error it drops the tuple, and gives NULL. */
PyObject *with_item(PyObject *tuple, Py_ssize_t index, PyObject *item);

#endif
