/* Hyperscan 5.4's C interface, as Trawl implements it. Names, values and layouts are Hyperscan's.
 *
 * Compile patterns to a database, allocate scratch for each thread, and scan. A match is reported
 * for each pattern and end offset. */
#ifndef HS_H_
#define HS_H_

#define HS_MAJOR 5
#define HS_MINOR 4
#define HS_PATCH 0

#include "hs_compile.h"
#include "hs_runtime.h"

#endif
