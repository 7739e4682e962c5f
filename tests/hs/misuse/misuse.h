/* The code that each misuse gets. The same checks pass on Hyperscan, which shows that the codes
 * are its own; those under is_trawl() would crash it, or are stricter than it is. */
#ifndef TRAWL_TESTS_HS_MISUSE_H
#define TRAWL_TESTS_HS_MISUSE_H

#include "hs/check.h"

void misuse_compilers(void);
void misuse_databases(void);
void misuse_scans(void);
void misuse_streams(void);
void misuse_allocators(void);

#endif
