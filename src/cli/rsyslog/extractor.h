/* What gives one rule's fields. */
#ifndef TRAWL_CLI_RSYSLOG_EXTRACTOR_H
#define TRAWL_CLI_RSYSLOG_EXTRACTOR_H

#include "cli/rules/layout.h"
#include "cli/rules/rule_list.h"

/* In a set, another rule's match may hide this one's, so its fields come from a matcher of its own.
 * That is built when the rule first matches, which most rules of a large file never do. */
struct extractor {
    struct layout *layout;
    struct bytes label; /* "KEY": */
    trawl_matcher *alone;
};

/* A rule with a < and no field gets an empty object, which configurations may rely on. */
static inline bool has_fields(const struct rule *rule, const struct extractor *extractor) {
    return extractor->layout != NULL || memchr(rule->regex, '<', rule->length) != NULL;
}

#endif
