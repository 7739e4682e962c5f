/* Recognises UTF-16 and UTF-32, and their byte order, by the start of a source. Each call waits for
 * more only until it has a whole line to judge by, so that a pipe's lines are not held up. */
#ifndef TRAWL_CLI_INPUT_WIDE_TEXT_H
#define TRAWL_CLI_INPUT_WIDE_TEXT_H

#include "cli/input/source.h"

enum { LOOKED_AT = 4096 }; /* the most bytes by which an encoding is judged */

struct wide_form {
    const char *name; /* iconv's */
    size_t unit;      /* in bytes */
    bool is_big_endian;
    const char *mark; /* of one unit */
};

/* The form whose mark is followed by text in that form, or NULL. A binary may begin as a mark does,
 * and then `*belied` is the form that it is not. */
const struct wide_form *wide_form_by_mark(struct source *source, const struct wide_form **belied);

/* The form that a text without a mark plainly has, or NULL. */
const struct wide_form *wide_form_by_content(struct source *source);

/* The likelier order for a text that is said to have such units, or NULL if nothing tells. It warns
 * if the text seems to have none. */
const struct wide_form *wide_form_by_unit(struct source *source, size_t unit);

#endif
