/* Tags a message with the rules that it matches, and their fields. */
#ifndef TRAWL_CLI_RSYSLOG_TAGGER_H
#define TRAWL_CLI_RSYSLOG_TAGGER_H

#include "cli/rules/dialect.h"
#include "cli/rules/rule_list.h"

struct tagger {
    const struct dialect *dialect;
    struct rule_list rules;
    trawl_matcher *all;
    struct extractor *extractors; /* by rule */
    uint32_t *matched;            /* room for every rule's number */
    struct bytes groups;          /* room for one rule's spans */
};

/* Complains and returns false on failure. It must be freed whatever the result. */
bool tagger_load(struct tagger *tagger, const struct dialect *dialect, const char *path);
void tagger_free(struct tagger *tagger);

/* Adds the JSON object that tags the message. After an error it is incomplete. */
trawl_status tagger_tag(struct tagger *tagger, const char *message, size_t length,
                        struct bytes *reply);

#endif
