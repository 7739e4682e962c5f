/* Finds the message in the JSON object that rsyslog sends for "fulljson". */
#ifndef TRAWL_CLI_RSYSLOG_MESSAGE_H
#define TRAWL_CLI_RSYSLOG_MESSAGE_H

#include "cli/common/memory.h"

#include <stdbool.h>

/* Sets `message` to the object's own member "msg". Returns false if it has none. */
bool message_of_json(const char *json, size_t length, struct bytes *message);

#endif
