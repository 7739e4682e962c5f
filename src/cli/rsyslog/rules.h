/* Named regexes, and the tags that they give a message. */
#ifndef TRAWL_CLI_RSYSLOG_RULES_H
#define TRAWL_CLI_RSYSLOG_RULES_H

#include "cli/common/memory.h"

#include <stdbool.h>
#include <trawl/trawl.h>

struct rules {
    struct bytes items;
    trawl_matcher *all;
    unsigned char *matched; /* by rule */
};

/* Complains and returns false on failure. They must be freed whatever the result. */
bool rules_load(struct rules *rules, const char *path);
void rules_free(struct rules *rules);

/* Adds the JSON object that tags the message. After an error it is incomplete. */
trawl_status rules_tag(struct rules *rules, const char *message, size_t length,
                       struct bytes *reply);

#endif
