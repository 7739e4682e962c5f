/* The methods that cut a text at its matches. Their arguments are as in `re`, and optional ones may
 * be NULL. */
#ifndef TRAWL_PYTHON_PIECES_H
#define TRAWL_PYTHON_PIECES_H

#include "variants.h"

PyObject *find_all(struct pattern *pattern, PyObject *string, PyObject *pos, PyObject *endpos);

PyObject *split(struct pattern *pattern, PyObject *string, PyObject *maxsplit);

PyObject *substitute(struct pattern *pattern, PyObject *replacement, PyObject *string,
                     PyObject *count, Py_ssize_t *made);

#endif
