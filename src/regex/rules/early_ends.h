/* The rules' sure matches at the unsettled end of a stream's text. See base/early.h. */
#ifndef TRAWL_REGEX_RULES_EARLY_ENDS_H
#define TRAWL_REGEX_RULES_EARLY_ENDS_H

#include "base/early.h"
#include "regex/rules/scan.h"

/* Lists them, with no true starts. The scan has found the ends below `from`, and its carry is left
 * as it is there. No match starts before `floor`, and the text's first byte has the offset `base`.
 */
trawl_status list_early_ends(struct rule_scan *scan, size_t floor, size_t from, uint64_t base,
                             struct early *early);

#endif
