/* Tells why the library refused a regex, in words for someone who has flags and files, and not the
 * library's calls and constants. */
#ifndef TRAWL_CLI_RULES_REFUSAL_H
#define TRAWL_CLI_RULES_REFUSAL_H

#include "cli/rules/dialect.h"

/* Where a regex came from: a file's line, or else its number among the arguments. */
struct place {
    const char *file;
    size_t number;
};

/* Whether a failed build names one regex as the cause; and its number, from 0. */
bool blames_a_regex(const trawl_builder *builder, uint64_t *number);

/* After a call has failed on that regex. The hint ends the message. Returns false. */
bool complain_of_regex(const trawl_builder *builder, const struct dialect *dialect,
                       struct place place, const char *hint);

/* For a reason that is not the library's. */
void complain_at(struct place place, const char *reason);

/* After any other failure. Returns false. */
bool complain_of_builder(const trawl_builder *builder);

#endif
