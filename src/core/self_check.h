/* The self-check of one tier, which tests give broken kernels. */
#ifndef TRAWL_CORE_SELF_CHECK_H
#define TRAWL_CORE_SELF_CHECK_H

#include "dispatch/tier.h"

#include <trawl/trawl.h>

trawl_status self_check_tier(const struct tier *tier, char *report, size_t size);

#endif
