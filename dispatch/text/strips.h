/* libtrawl-text's kernel for each tier. It has its own table, so as to carry no other kernel. */
#ifndef TRAWL_DISPATCH_TEXT_STRIPS_H
#define TRAWL_DISPATCH_TEXT_STRIPS_H

#include "kernels/text/strip.h"

/* NULL unless this CPU can run a tier of that name. NULL and "auto" are the best. */
advance_strip_kernel *strip_kernel_named(const char *name);

#endif
