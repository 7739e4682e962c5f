/* Invented words, logs and indicators, from one fixed seed. */
#ifndef TRAWL_PERF_WORKLOADS_INVENT_H
#define TRAWL_PERF_WORKLOADS_INVENT_H

#include "harness/workload.h"

enum script { SCRIPT_LATIN, SCRIPT_CYRILLIC, SCRIPT_HAN };

/* Word number `rank` of an endless vocabulary. */
void append_word(struct buffer *out, enum script script, size_t rank);

/* As in natural text, low ranks are far more common. */
size_t random_rank(struct random *random);

void append_address(struct buffer *out, struct random *random);

/* The two parts of a regex for one message of an invented log: from its level to the space after
 * its program, and the rest of its line. */
void append_prelude_rule(struct buffer *out, size_t message);
void append_message_rule(struct buffer *out, size_t message);

/* Appends lines: a regex for each of the first messages of an invented log, and then for others. */
void append_rules(struct buffer *out, size_t count);

/* Lines with a time, a host, a level and one of some hundred messages with fields. */
struct buffer invent_log(struct random *random, enum script script, size_t bytes);

/* Appends lines: a threat feed's mix of addresses, host names and digests. */
void append_indicators(struct buffer *out, struct random *random, size_t count);

/* NULL stands for every byte but the newline. */
void append_random(struct buffer *out, struct random *random, const char *alphabet, size_t length);

#endif
