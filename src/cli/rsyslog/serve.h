/* Answers each line of standard input with one on standard output, as mmexternal expects. */
#ifndef TRAWL_CLI_RSYSLOG_SERVE_H
#define TRAWL_CLI_RSYSLOG_SERVE_H

#include "cli/rsyslog/tagger.h"

struct service {
    struct tagger *tagger;
    const char *error; /* unless it is NULL, the answer to every message */
    bool takes_json;
    size_t most_reply_bytes;
    bool has_replied;
};

/* Until the input ends or a write fails. Complains and returns false if it cannot read. */
bool serve(struct service *service);

#endif
