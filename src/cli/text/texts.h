/* Fetches a verb's texts. They are taken byte for byte, so where one is probably not what the user
 * has in mind, as when it is compressed, there is a hint. */
#ifndef TRAWL_CLI_TEXT_TEXTS_H
#define TRAWL_CLI_TEXT_TEXTS_H

#include "cli/text/request.h"

/* How a verb sees its texts, which decides what would be a slip. */
enum view {
    VIEW_PARTS, /* it finds parts of a text */
    VIEW_WHOLE, /* the last byte bears on all of its answer */
    VIEW_LINES, /* it leaves out a UTF-8 mark, and returns */
    VIEW_EDITS, /* it compares two, which are strings unless -f is given */
};

/* Fills the request's texts. "-" is standard input. Returns false after a complaint. */
bool texts_fetch(struct request *request, const char *const *operands, size_t count,
                 enum view view);

/* For a string that is sought in the first text. */
void texts_hint_at_encoding(const struct request *request, const char *sought);

#endif
