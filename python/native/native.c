#include "native.h"

_Thread_local PyThreadState *state_without_gil;

PyObject *raise_status(trawl_status status, const trawl_matcher *matcher) {
    if (PyErr_Occurred() != NULL) {
        return NULL;
    }
    if (status == TRAWL_ERROR_MEMORY) {
        return PyErr_NoMemory();
    }
    PyErr_SetString(PyExc_RuntimeError, status == TRAWL_ERROR_VERIFY && matcher != NULL
                                            ? trawl_matcher_error(matcher)
                                            : trawl_status_message(status));
    return NULL;
}

void free_object(void *object) {
    PyTypeObject *type = Py_TYPE((PyObject *)object);
    const freefunc release = __extension__(freefunc) PyType_GetSlot(type, Py_tp_free);
    release(object);
    Py_DECREF((PyObject *)type);
}

static Py_ssize_t parameter_count(const struct signature *signature) {
    Py_ssize_t count = signature->required;
    while (count < MOST_PARAMETERS && signature->parameters[count] != NULL) {
        count++;
    }
    return count;
}

static bool bind_keyword(const struct signature *signature, PyObject *keyword, PyObject *value,
                         PyObject **bound) {
    const Py_ssize_t count = parameter_count(signature);
    Py_ssize_t i = 0;
    while (i < count && PyUnicode_CompareWithASCIIString(keyword, signature->parameters[i]) != 0) {
        i++;
    }
    if (i == count || bound[i] != NULL) {
        PyErr_Format(PyExc_TypeError,
                     i == count ? "%s() got an unexpected keyword argument %R"
                                : "%s() got multiple values for argument %R",
                     signature->function, keyword);
        return false;
    }
    bound[i] = value;
    return true;
}

bool bind_arguments(const struct signature *signature, struct arguments arguments,
                    PyObject *bound[MOST_PARAMETERS]) {
    for (Py_ssize_t i = 0; i < MOST_PARAMETERS; i++) {
        bound[i] = i < arguments.positional ? arguments.values[i] : NULL;
    }
    if (arguments.positional == signature->required && arguments.keywords == NULL) {
        return true;
    }
    if (arguments.positional > parameter_count(signature)) {
        PyErr_Format(PyExc_TypeError, "%s() takes at most %zd arguments (%zd given)",
                     signature->function, parameter_count(signature), arguments.positional);
        return false;
    }
    for (Py_ssize_t i = 0; arguments.keywords != NULL && i < PyTuple_Size(arguments.keywords);
         i++) {
        if (!bind_keyword(signature, PyTuple_GetItem(arguments.keywords, i),
                          arguments.values[arguments.positional + i], bound)) {
            return false;
        }
    }
    for (Py_ssize_t i = 0; i < signature->required && i < MOST_PARAMETERS; i++) {
        if (bound[i] == NULL) {
            PyErr_Format(PyExc_TypeError, "%s() missing required argument '%s'",
                         signature->function, signature->parameters[i]);
            return false;
        }
    }
    return true;
}

bool read_number(PyObject *argument, Py_ssize_t *number) {
    if (argument == NULL) {
        return true;
    }
    *number = PyNumber_AsSsize_t(argument, PyExc_OverflowError);
    return *number != -1 || PyErr_Occurred() == NULL;
}

bool growable_reserve(struct growable *growable, size_t more) {
    enum { LEAST_BYTES = 512 };
    if (growable->bytes != NULL && more <= growable->capacity - growable->length) {
        return true;
    }
    const size_t capacity = 2 * growable->length + more + LEAST_BYTES;
    char *bytes = realloc(growable->bytes, capacity);
    if (bytes != NULL) {
        growable->bytes = bytes;
        growable->capacity = capacity;
    }
    return bytes != NULL;
}

bool append_new(PyObject *list, PyObject *item) {
    const bool is_appended = item != NULL && PyList_Append(list, item) == 0;
    Py_XDECREF(item);
    return is_appended;
}

PyObject *with_item(PyObject *tuple, Py_ssize_t index, PyObject *item) {
    if (item == NULL || PyTuple_SetItem(tuple, index, item) != 0) {
        Py_CLEAR(tuple);
    }
    return tuple;
}
