/* A trawl_stream as a Python object, whose writes return the matches that they decide. */
#ifndef TRAWL_PYTHON_STREAM_H
#define TRAWL_PYTHON_STREAM_H

#include "native.h"

extern PyType_Spec stream_spec;

#endif
