/* The line that answers a message. It sets $!trawl, and is no longer than rsyslog will take. */
#ifndef TRAWL_CLI_RSYSLOG_REPLY_H
#define TRAWL_CLI_RSYSLOG_REPLY_H

#include "cli/rsyslog/tagger.h"

enum {
    USUAL_REPLY_BYTES = 8096, /* rsyslog's maxMessageSize, unless that is set */
    LEAST_REPLY_BYTES = 256,  /* room for an error that says what was dropped */
};

/* Each adds one line of at most `most_bytes`, with its newline. */
void add_tags_reply(struct bytes *out, size_t most_bytes, struct tagger *tagger,
                    const char *message, size_t length);
void add_error_reply(struct bytes *out, size_t most_bytes, const char *error);

#endif
