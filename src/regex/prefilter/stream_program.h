/* A regex as a program over bit streams, which finds where its matches end at a speed that depends
 * little on the text, and needs no rare byte.
 *
 * A stream has a bit for each position. One marks the members of each class, and one the positions
 * that a match can have reached after each part of the regex. Taking a class is an AND and a shift,
 * and a loop over a class is an addition (Cameron et al., PACT 2014). What does not fit is widened
 * or cut off, which leaves a filter. */
#ifndef TRAWL_REGEX_PREFILTER_STREAM_PROGRAM_H
#define TRAWL_REGEX_PREFILTER_STREAM_PROGRAM_H

#include "kernels/kernels.h"
#include "syntax/tree.h"

/* It reads ASCII only. If the regex knows characters, the result also has the positions around each
 * higher byte. */
struct regex_streams {
    struct stream_program program; /* without steps if the regex does not fit at all */
    uint8_t result;
    uint8_t high;  /* the stream of bytes above 127, or EMPTY_STREAM if they need no care */
    bool is_exact; /* away from those, the result is just the ends of the matches */
};

/* No match may be empty. Trees without a root are passed over. */
void compile_streams(struct regex_streams *out, const struct tree *trees, size_t count,
                     bool by_lines);

#endif
