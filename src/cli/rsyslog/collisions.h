/* Keeps apart the names that rsyslog would take for one, such as Login and login, and warns of
 * them. */
#ifndef TRAWL_CLI_RSYSLOG_COLLISIONS_H
#define TRAWL_CLI_RSYSLOG_COLLISIONS_H

#include "cli/rsyslog/extractor.h"

/* Labels each rule that has fields. The layouts must be made, and have labelled their own. */
void resolve_collisions(const struct rule_list *rules, struct extractor *extractors,
                        enum key_comparison comparison);

#endif
