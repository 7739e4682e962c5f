/* Finds the rules that a message matches, and their fields. */
#ifndef TRAWL_CLI_RSYSLOG_TAGGER_H
#define TRAWL_CLI_RSYSLOG_TAGGER_H

#include "cli/rsyslog/extractor.h"
#include "cli/rules/dialect.h"

struct tagger {
    const struct dialect *dialect;
    struct rule_list rules;
    trawl_matcher *all;
    struct extractor *extractors; /* by rule */
    uint32_t *matched;            /* the last message's rules, with room for all */
    size_t matched_count;
    struct bytes groups; /* room for one rule's spans */
};

/* `comparison` is how rsyslog compares keys. Warns of slips and collisions. Complains and returns
 * false on failure. It must be freed whatever the result. */
bool tagger_load(struct tagger *tagger, const struct dialect *dialect, const char *path,
                 enum key_comparison comparison);
void tagger_free(struct tagger *tagger);

/* Sets `matched`. */
trawl_status tagger_match(struct tagger *tagger, const char *message, size_t length);

static inline bool tagger_has_fields(const struct tagger *tagger, uint32_t number) {
    return has_fields(rule_at(&tagger->rules, number), &tagger->extractors[number]);
}

/* Adds "KEY":{FIELDS} for a rule that has fields, and matches the message. */
trawl_status tagger_add_fields(struct tagger *tagger, uint32_t number, const char *message,
                               size_t length, struct bytes *out);

#endif
