/* Keeps apart the names that rsyslog would take for one, such as Login and login, and warns of
 * them. */
#ifndef TRAWL_CLI_RSYSLOG_COLLISIONS_H
#define TRAWL_CLI_RSYSLOG_COLLISIONS_H

#include "cli/rsyslog/tagger.h"

/* Labels each rule that has fields. The layouts must be made, and have labelled their own. */
void resolve_collisions(struct tagger *tagger, enum key_comparison comparison);

#endif
