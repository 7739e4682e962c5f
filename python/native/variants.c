#include "variants.h"

/* Returns a borrowed reference. Another thread may build the same meanwhile: the first is kept. */
static PyObject *build_and_keep(struct pattern *pattern, PyObject *key) {
    PyObject *build = PyObject_GetAttrString(&pattern->base, "_build");
    PyObject *matcher = build != NULL ? PyObject_CallObject(build, key) : NULL;
    PyObject *kept = matcher != NULL ? PyDict_GetItem(pattern->built, key) : NULL;
    if (matcher != NULL && !Py_IS_TYPE(matcher, matcher_type)) {
        PyErr_SetString(PyExc_TypeError, "_build must return a Matcher");
        kept = NULL;
    } else if (matcher != NULL && kept == NULL &&
               PyDict_SetItem(pattern->built, key, matcher) == 0) {
        kept = matcher;
    }
    Py_XDECREF(matcher);
    Py_XDECREF(build);
    return kept;
}

struct matcher *build_variant(struct pattern *pattern, struct variant variant) {
    PyThreadState *released = state_without_gil;
    retake_gil(released);
    PyObject *key = Py_BuildValue("(Oin)", variant.is_wide ? Py_True : Py_False,
                                  (int)variant.purpose, (Py_ssize_t)variant.context);
    PyObject *found = key != NULL ? PyDict_GetItem(pattern->built, key) : NULL;
    struct matcher *matcher =
        (struct matcher *)(found != NULL || key == NULL ? found : build_and_keep(pattern, key));
    if (matcher != NULL && (variant.context == 0 || variant.context == pattern->context)) {
        atomic_store_explicit(
            &pattern->ready[variant.is_wide][variant.purpose][variant.context > 0], matcher,
            memory_order_release);
    }
    Py_XDECREF(key);
    release_gil_for(released != NULL ? LONG_SCAN_BYTES : 0);
    return matcher;
}
