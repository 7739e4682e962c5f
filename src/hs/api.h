/* The public calls, which alone are exported. Every file here has Hyperscan's headers from this. */
#ifndef TRAWL_HS_API_H
#define TRAWL_HS_API_H

#include <stdbool.h>
#include <stdint.h>
#include <stdlib.h>
#include <string.h>
#include <trawl/trawl.h>

#pragma GCC visibility push(default)
#include "hs/include/hs/hs.h"
#pragma GCC visibility pop

/* For what the library returned from a scan. */
static inline hs_error_t error_for(trawl_status status) {
    return status >= TRAWL_OK                                            ? HS_SUCCESS
           : status == TRAWL_ERROR_MEMORY || status == TRAWL_ERROR_LIMIT ? HS_NOMEM
                                                                         : HS_UNKNOWN_ERROR;
}

#endif
