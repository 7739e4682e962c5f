/* What is left of a regex when all that may be dropped from its front has been: its core.
 *
 *   [\w.-]{0,50}?token=\w+   has the core   token=\w+
 *   \d+ms                    has            \dms
 *
 * A regex and its core have the same match ends, and where the core starts the regex can too. So
 * the core answers every question but where a match starts. */
#ifndef TRAWL_REGEX_RULES_CORE_H
#define TRAWL_REGEX_RULES_CORE_H

#include "regex/rules/lead.h"

struct core {
    const struct node *root;
    uint32_t slack;          /* the most bytes that a match has before its core */
    struct byte_set dropped; /* the bytes that it may have there */
};

/* The tree is simplified and regular, and has no groups. */
struct core core_of(struct forest *forest, const struct node *root);

/* The same from the back: `id=\d+(?:px)?` has the stem `id=\d`. From any start, the two first end
 * at the same place. */
const struct node *stem_of(struct forest *forest, const struct node *root);

/* `^.*foo` is tied to the text's start in name only: it matches wherever `foo` does, so long as the
 * repeat can take all that comes before. Returns the rest of such a regex, and sets `*taken` to
 * what the repeat is sure to take. Returns NULL for any other. */
const struct node *after_loose_anchor(struct forest *forest, const struct node *root,
                                      struct lead_stretch *taken);

/* Whether it is such a regex. */
bool has_loose_anchor(const struct node *root);

#endif
