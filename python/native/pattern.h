/* The base of trawl.Pattern: the methods that a loop calls for each line. */
#ifndef TRAWL_PYTHON_PATTERN_H
#define TRAWL_PYTHON_PATTERN_H

#include "native.h"

extern PyType_Spec pattern_spec;
extern PyTypeObject *pattern_type;

#endif
