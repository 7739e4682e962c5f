/* trawl._native. Only the package's own Python code calls it; _native.pyi has the signatures. */
#include "column_call.h"
#include "column_export.h"
#include "match.h"
#include "numbers.h"
#include "pattern.h"
#include "stream.h"
#include "walk.h"

static PyObject *module_number(PyObject *module, PyObject *arguments) {
    (void)module;
    const char *text = NULL;
    Py_ssize_t length = 0;
    int type = 0;
    int64_t integer = 0;
    double real = 0;
    if (!PyArg_ParseTuple(arguments, "s#i", &text, &length, &type)) {
        return NULL;
    }
    const int outcome = type == TRAWL_TYPE_INT ? parse_integer(text, (size_t)length, &integer)
                                               : parse_double(text, (size_t)length, &real);
    return outcome < 0              ? PyErr_NoMemory()
           : outcome == 0           ? Py_NewRef(Py_None)
           : type == TRAWL_TYPE_INT ? PyLong_FromLongLong(integer)
                                    : PyFloat_FromDouble(real);
}

static PyMethodDef functions[] = {
    {"search_column", module_search_column, METH_VARARGS, NULL},
    {"number", module_number, METH_VARARGS, NULL},
    {0},
};

static bool add_type(PyObject *module, PyType_Spec *spec, PyTypeObject **kept) {
    *kept = (PyTypeObject *)PyType_FromSpec(spec);
    return *kept != NULL && PyModule_AddType(module, *kept) == 0;
}

PyMODINIT_FUNC PyInit__native(void);

PyMODINIT_FUNC PyInit__native(void) {
    static PyModuleDef definition = {PyModuleDef_HEAD_INIT, .m_name = "trawl._native", .m_size = -1,
                                     .m_methods = functions};
    static PyTypeObject *stream_type;
    PyObject *module = PyModule_Create(&definition);
    if (module == NULL || !add_type(module, &matcher_spec, &matcher_type) ||
        !add_type(module, &pattern_spec, &pattern_type) ||
        !add_type(module, &match_spec, &match_type) ||
        !add_type(module, &iterator_spec, &iterator_type) ||
        !add_type(module, &stream_spec, &stream_type) ||
        !add_type(module, &column_spec, &column_type) ||
        PyModule_AddStringConstant(module, "version", trawl_version()) != 0) {
        Py_CLEAR(module);
    }
    return module;
}
