/* Cuts a decoded text into segments, each of which is a source for a new reader. The decoders
 * outlive the readers, so reading can go on after one has given up at a line that is too long, and
 * lines can be numbered afresh where a truncated file starts again. */
#ifndef TRAWL_CLI_SCANNER_FOLLOW_SEGMENTS_H
#define TRAWL_CLI_SCANNER_FOLLOW_SEGMENTS_H

#include "cli/input/reader.h"

/* The times that a text went on from the start of a truncated file. */
struct restarts {
    unsigned count;
    bool has_cut_a_line; /* the last did, and the rest of that line is lost */
};

struct segments {
    struct source *text; /* the owner frees it */
    uint64_t offset;     /* of its next byte */
    bool has_ended;
    /* What came before the present segment. */
    bool has_restarted;
    uint64_t lines_passed; /* since that restart, or else since the last segment */
    /* The rest is its own. */
    struct bytes *room;
    const struct restarts *restarts;
    unsigned restarts_seen;
    char line_end;
    bool skips_holes, is_mid_line, ends_with_line;
};

/* Takes over the source of a reader that has not begun. `room` is where the readers of all tasks
 * put their blocks. */
struct segments segments_of(struct reader *reader, const struct restarts *restarts,
                            struct bytes *room);

/* Gives the next segment to a reader that has not begun, in place of any source that it has. */
void segments_feed(struct segments *segments, struct reader *reader);

#endif
