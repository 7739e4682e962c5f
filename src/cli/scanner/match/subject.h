/* A text as PCRE2 is given it.
 *
 * The command takes a byte that is not UTF-8 as one character, and PCRE2 cannot. So each stands in
 * a copy as a character of its own, from the last plane for private use. */
#ifndef TRAWL_CLI_SCANNER_MATCH_SUBJECT_H
#define TRAWL_CLI_SCANNER_MATCH_SUBJECT_H

#include "cli/common/memory.h"

#include <stdbool.h>

struct subject {
    const char *text;
    size_t length;
    bool is_checked; /* to be UTF-8 */
    struct bytes copy;
    struct bytes strays; /* their offsets in the original, ascending */
};

/* Unless `is_utf8_wanted`, it is the text itself. */
struct subject subject_of(const char *text, size_t length, bool is_utf8_wanted);
void subject_free(struct subject *subject);

size_t offset_in_subject(const struct subject *subject, size_t in_original);
size_t offset_in_original(const struct subject *subject, size_t in_subject);

#endif
