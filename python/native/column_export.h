/* trawl.columns.Column: an output as a Python object, which lends it through Arrow's capsules. */
#ifndef TRAWL_PYTHON_COLUMN_EXPORT_H
#define TRAWL_PYTHON_COLUMN_EXPORT_H

#include "column_output.h"

extern PyType_Spec column_spec;
extern PyTypeObject *column_type;

/* Takes over the reference to the output, whatever happens. */
PyObject *column_new(struct output *output);

#endif
