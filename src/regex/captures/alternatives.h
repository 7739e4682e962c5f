/* Steps that spare the backtracker the alternatives that cannot match.
 *
 * A switch goes by the next byte. But an IPv6 address, an IPv4 one and a host name all start with a
 * digit, and differ only after a run of those. So a large alternative gets a precheck, which passes
 * that run and tests the byte after it: `:` for the first, and `.` for the second. */
#ifndef TRAWL_REGEX_CAPTURES_ALTERNATIVES_H
#define TRAWL_REGEX_CAPTURES_ALTERNATIVES_H

#include "regex/captures/step_parts.h"

/* Tries `own`, the node's steps, and failing that the rest. */
const struct step *add_alternative(struct step_compiler *compiler, const struct node *node,
                                   const struct step *own, const struct step *rest);

/* A switch being made, from the last alternative to the first. It has no arrays if those are few.
 */
struct switch_table {
    uint16_t *choices;
    const struct step **targets;
    uint16_t count;
};

struct switch_table begin_switch(struct step_compiler *compiler, size_t alternatives);

/* `all` tries `own`, and then the later alternatives. */
void add_to_switch(struct switch_table *table, const struct step *own, const struct step *all);

const struct step *end_switch(struct step_compiler *compiler, struct switch_table table,
                              const struct step *all);

#endif
