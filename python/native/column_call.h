/* _native.search_column: borrows a column, has it searched, and returns the result as a Column. */
#ifndef TRAWL_PYTHON_COLUMN_CALL_H
#define TRAWL_PYTHON_COLUMN_CALL_H

#include "native.h"

PyObject *module_search_column(PyObject *module, PyObject *arguments);

#endif
