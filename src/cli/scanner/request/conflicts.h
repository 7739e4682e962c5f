/* The flags that do not go together. */
#ifndef TRAWL_CLI_SCANNER_REQUEST_CONFLICTS_H
#define TRAWL_CLI_SCANNER_REQUEST_CONFLICTS_H

#include "cli/scanner/request/options.h"

/* Complains of the first conflict. */
bool has_no_conflict(const struct options *options);

#endif
